# What run.sh and rate.sh share. Everything that they start ends with them.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
export PATH=$PATH:/usr/sbin LC_ALL=C
target=${CARGO_TARGET_DIR:-target}
scratch=$(mktemp -d)
port=$((10000 + RANDOM % 10000))

finish() {
    local started
    started=$(jobs -p)
    [ -z "$started" ] || kill $started 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap finish EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

# Starts mosquitto on a free loopback port. Sets $port, and $broker to its process id.
start_broker() {
    if ! command -v mosquitto >/dev/null; then
        echo "error: this needs mosquitto, as from 'apt-get install mosquitto'" >&2
        exit 1
    fi
    for _ in 1 2 3 4 5; do
        printf 'listener %s 127.0.0.1\nallow_anonymous true\nmax_queued_messages 100000\n' \
            "$port" >"$scratch/mosquitto.conf"
        mosquitto -c "$scratch/mosquitto.conf" >"$scratch/mosquitto.log" 2>&1 &
        broker=$!
        while kill -0 "$broker" 2>/dev/null; do
            grep -qs ' running$' "$scratch/mosquitto.log" && return
            sleep 0.1
        done
        port=$((port + 1))
    done
    cat "$scratch/mosquitto.log" >&2
    exit 1
}

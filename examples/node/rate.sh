#!/usr/bin/env bash
# Measures a gradient over mosquitto on this host: four processes, and about ten neighbours a device.
# Devices are dealt out in turn, so three links in four cross the broker.
#
#   examples/node/rate.sh [PERIOD_MS] [DEVICES] [SECONDS] [options of the example, such as --key-file F]
source "$(dirname "$0")/common.sh"

period=${1:-100} devices=${2:-2000} seconds=${3:-20} parts=4
shift $(($# < 3 ? $# : 3))
cargo build --release --features network --example fleet
start_broker

# The generator is spelt out so that every awk gives the same positions.
awk -v n="$devices" '
    function unit() { seed = seed * 16807 % 2147483647; return seed / 2147483647 }
    BEGIN {
        seed = 2024; side = sqrt(n * 3.14159 / 10); print "id,x,y"
        for (i = 0; i < n; i++) { x = unit(); y = unit(); printf "%d,%f,%f\n", i, x * side, y * side }
    }' >"$scratch/positions.csv"

nodes=()
for ((part = 0; part < parts; part++)); do
    "$target/release/examples/fleet" "$scratch/positions.csv" --range 1 --part "$part" --parts "$parts" \
        --mqtt "127.0.0.1:$port" --period "$period" --seconds "$seconds" "$@" >/dev/null 2>"$scratch/$part.node" &
    nodes+=($!)
done

# `times` gives the processor time of the children that have ended.
times >"$scratch/times"
for node in "${nodes[@]}"; do wait "$node" || { cat "$scratch"/*.node >&2; exit 1; }; done
times >>"$scratch/times"
kill "$broker"
wait "$broker" || true
times >>"$scratch/times"

echo "$devices devices in $parts processes, a round every $period ms, for $seconds s"
sed -n 's/.*has stopped counters=//p' "$scratch"/*.node | tr -d ',;' | awk -v s="$seconds" '
    { for (i = 1; i < NF; i++) if ($i ~ /^[0-9]+$/) sum[$(i + 1)] += $i }
    match($0, /taken=[0-9]+/) { taken += substr($0, RSTART + 6, RLENGTH - 6) }
    END {
        printf "a second: %d rounds, %d frames published, %d delivered, %d taken by devices\n",
            sum["rounds"] / s, sum["sent"] / s, sum["received"] / s, taken / s
        printf "in all: %d overruns, %d unsent, %d dropped\n", sum["overruns"], sum["unsent"], sum["dropped"]
    }'
tr 'ms' '  ' <"$scratch/times" | awk -v s="$seconds" '
    NR % 2 == 0 { used[NR / 2] = ($1 + $3) * 60 + $2 + $4 }
    END { printf "cores: %.2f for the nodes, %.2f for the broker\n", (used[2] - used[1]) / s, (used[3] - used[2]) / s }'

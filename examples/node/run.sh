#!/usr/bin/env bash
# Starts devices in a row, 1.5 apart and one a process, on this host alone. Device 0 is the source.
#
#   examples/node/run.sh udp|mqtt [DEVICES] [options of the example, such as --seconds 5]
source "$(dirname "$0")/common.sh"

transport=${1:-}
devices=5
[ $# = 0 ] || shift
if [[ ${1:-} =~ ^[1-9][0-9]*$ ]]; then
    devices=$1
    shift
fi
case $transport in
udp) network=(--multicast "239.255.88.67:$port" --interface 127.0.0.1) ;;
mqtt) start_broker; network=(--mqtt "127.0.0.1:$port") ;;
*) echo "usage: $0 udp|mqtt [DEVICES] [OPTIONS]" >&2; exit 2 ;;
esac
cargo build --features network --example node

nodes=()
for ((id = 0; id < devices; id++)); do
    if ((id == 0)); then place=(--source); else place=(--neighbour "$((id - 1))=1.5"); fi
    "$target/debug/examples/node" --id "$id" "${place[@]}" --neighbour "$((id + 1))=1.5" "${network[@]}" "$@" &
    nodes+=($!)
    echo "device $id is process $!" >&2
done
echo "Kill one to see the rest react. Ctrl-C ends them all." >&2

status=0
for node in "${nodes[@]}"; do wait "$node" || status=$?; done
exit "$status"

#!/usr/bin/env bash
# Prints what the released simulator gives on the first $1 scenes. It needs a clone with history.
set -euo pipefail
cd "$(dirname "$0")/../.."
copy=$(realpath -m "${CARGO_TARGET_DIR:-target}")/released-runs
mkdir -p "$copy/recorder/src"
[ -d "$copy/xc-runtime" ] || git archive 78cfedd | tar -x -C "$copy"
cp tests/released_runs/{program,scene}.rs "$copy/recorder/src"
cp tests/released_runs/record.rs "$copy/recorder/src/main.rs"
cd "$copy/recorder"
cp ../Cargo.lock .
cat >Cargo.toml <<TOML
[package]
name = "recorder"
edition = "2024"
[workspace]
[dependencies]
xc-runtime = { path = "../xc-runtime", features = ["sim"] }
TOML
cargo run --quiet --release --target-dir target -- "$1"

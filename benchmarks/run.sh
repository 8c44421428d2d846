#!/usr/bin/env bash
# Installs what is missing, builds, and runs the benchmarks. See --help.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/../tools/setup.sh"

require_packages build benchmark
[[ " $*" != *" --plot"* ]] || require_packages plot
build_programs -DPRGRAPH_BENCHMARKS=ON -DCMAKE_BUILD_TYPE=Release -DPRGRAPH_SANITIZE=
build "$build_dir" mkgraph mkwiki baseline prgraph-run-mpi
exec "$python" -B "$root/benchmarks/run.py" --programs "$build_dir" "$@"

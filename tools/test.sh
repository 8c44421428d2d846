#!/usr/bin/env bash
# usage: tools/test.sh [CRITERION_OPTION...]     such as --filter 'sorter/*'
# Installs what is missing, builds, and runs the tests. Those that need the public data sets are
# skipped unless PRGRAPH_TEST_DATA names their directory.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

require_packages build nightly test
echo "Building in $build_dir" >&2
configure "$build_dir" -DBUILD_TESTING=ON
build "$build_dir"

# Tests change their directory.
[[ -z ${PRGRAPH_TEST_DATA:-} ]] || PRGRAPH_TEST_DATA=$(realpath -- "$PRGRAPH_TEST_DATA")

# Criterion counts a test as passed before its process ends, and so misses a leak. Sanitizers
# therefore report to files, also in the programs that tests start, and any file is a failure.
reports=$(mktemp -d)
trap 'rm -rf -- "$reports"' EXIT
chmod 1777 "$reports"
options="log_path=$reports/report:exitcode=99:halt_on_error=1"
export ASAN_OPTIONS="$options:${ASAN_OPTIONS:-}"
export TSAN_OPTIONS="$options:${TSAN_OPTIONS:-}"
export UBSAN_OPTIONS="$options:print_stacktrace=1:${UBSAN_OPTIONS:-}"

# Sanitizers need fixed ranges of addresses, into which newer kernels may randomly load a program.
launcher=()
if grep -q '^PRGRAPH_SANITIZE:STRING=.' "$build_dir/CMakeCache.txt" && setarch -R true; then
    launcher=(setarch -R)
fi

status=0
"${launcher[@]}" "$build_dir/prgraph-tests" --jobs "$(nproc)" "$@" 2>&1 || status=$?
if [[ -n $(ls -A -- "$reports") ]]; then
    cat -- "$reports"/* >&2
    die "a sanitizer found faults"
fi
exit "$status"

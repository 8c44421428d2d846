#!/usr/bin/env bash
# usage: tools/test.sh [CRITERION_OPTION...]     such as --filter 'sorter/*'
# Installs what is missing, builds, and runs the tests. Those that need the public data sets are
# skipped unless PRGRAPH_TEST_DATA names their directory.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

require_packages build test
echo "Building in $build_dir" >&2
configure "$build_dir" -DBUILD_TESTING=ON
build "$build_dir"

# Tests change their directory.
[[ -z ${PRGRAPH_TEST_DATA:-} ]] || PRGRAPH_TEST_DATA=$(realpath -- "$PRGRAPH_TEST_DATA")
exec "$build_dir/prgraph-tests" --jobs "$(nproc)" "$@"

#!/usr/bin/env bash
# usage: tools/deb.sh [DIRECTORY]
# Installs what is missing, builds, and leaves the Debian packages in the directory (default: the
# build directory). There is one for prgraph-run-mpi only if MPI is installed.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

destination=$(realpath -m -- "${1:-$build_dir}")
require_packages build nightly deb
build_programs
configure "$build_dir" # to find what was installed just now
build "$build_dir"

work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
umask 022 # the packages' directories get their modes from it
quietly cpack --config "$build_dir/CPackConfig.cmake" -B "$work"
mkdir -p -- "$destination"
for package in "$work"/*.deb; do
    mv -- "$package" "$destination"
    echo "$destination/${package##*/}"
done

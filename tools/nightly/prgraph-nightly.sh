#!/usr/bin/env bash
# Starts prgraph-nightly from a checkout, where crontabs may name this script. It installs and
# builds nothing, since nobody is watching.
set -euo pipefail
source "$(dirname -- "$(realpath -- "${BASH_SOURCE[0]}")")/../setup.sh"

PATH=$PATH:$build_dir
command -v prgraph-nightly >/dev/null || die "build prgraph-nightly first; see docs/install.md"
exec prgraph-nightly "$@"

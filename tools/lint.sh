#!/usr/bin/env bash
# usage: tools/lint.sh [--quick] [FILE...]
# Runs every linter on the files given, or on all that git does not ignore. With --quick, the static
# analyzer gives up sooner on a function with many paths.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

require_packages build nightly test lint

analyzer_options=()
if [[ ${1:-} == --quick ]]; then
    analyzer_options=('--extra-arg='{-Xclang,-analyzer-config,-Xclang,max-nodes=40000})
    shift
fi

files=()
for file; do
    [[ -f $file ]] || die "$file is not a file"
    files+=("$(realpath --relative-to="$root" -- "$file")")
done
cd "$root"
if (($# == 0)); then
    # The files of a release never change, whatever a newer linter makes of them.
    listing=$(git ls-files --cached --others --exclude-standard ':!tests/released/v[0-9]*/*')
    mapfile -t files <<<"$listing"
fi

c_files=() c_sources=() scripts=() python_files=() typed_files=()
for file in "${files[@]}"; do
    [[ -f $file ]] || continue
    case $file in
    *.c) c_files+=("$file") c_sources+=("$file") ;;
    *.h) c_files+=("$file") ;;
    *.sh | *.bash | .ci/run) scripts+=("$file") ;;
    tests/*.py) python_files+=("$file") ;;
    *.py) python_files+=("$file") typed_files+=("$file") ;;
    esac
done

# Headers are checked through the sources that include them. The largest sources go first, so
# that no core is left with a long one at the end.
clang_tidy() {
    configure build-lint -DPRGRAPH_BENCHMARKS=ON -DCMAKE_BUILD_TYPE=Debug || return
    stat --format='%s %n' -- "$@" | sort -rn | cut -d ' ' -f 2- |
        xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy -p build-lint --quiet "${analyzer_options[@]}" \
            --extra-arg=-Wno-unknown-warning-option --extra-arg=-fno-caret-diagnostics
}

names=() processes=()

# start LINTER OPTIONS FILE...: in the background, unless there is no file for it.
start() {
    local linter=$1 options
    read -ra options <<<"$2"
    shift 2
    (($# > 0)) || return 0
    "$linter" "${options[@]}" "$@" &
    names+=("$linter") processes+=($!)
}

start clang_tidy '' "${c_sources[@]}"
start clang-format '--dry-run --Werror' "${c_files[@]}"
start tools/check_includes.sh '' "${c_files[@]}"
start shellcheck '' "${scripts[@]}"
start flake8 '' "${python_files[@]}"
start mypy '--no-error-summary' "${typed_files[@]}"

failed=()
for i in "${!processes[@]}"; do
    wait "${processes[i]}" || failed+=("${names[i]}")
done
((${#failed[@]} == 0)) || die "findings from: ${failed[*]}"

#!/usr/bin/env bash
# usage: tools/fuzz.sh [SECONDS [TARGET...]]
# Runs libFuzzer on each target, or on all of them, for so long (default 600), one on each core.
# See docs/fuzzing.md.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

seconds=${1:-600}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || die "the first argument is the seconds for each target"
targets=("${@:2}")

require_packages build nightly test fuzz
build_programs
work=$root/build-fuzz
CC=clang configure "$work" -DPRGRAPH_FUZZ=ON -DPRGRAPH_SANITIZE=address,undefined \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS='-O1 -fno-omit-frame-pointer -fsanitize=fuzzer-no-link'
build "$work" prgraph-fuzz
PATH=$build_dir:$PATH "$root/tests/fuzz/make_corpus.sh" "$work/corpus"
((${#targets[@]} > 0)) || mapfile -t targets < <(ls -- "$work/corpus")

for target in "${targets[@]}"; do
    [[ -d $work/corpus/$target ]] || die "there is no target $target"
done

# usage: fuzz WORK SECONDS TARGET
fuzz() {
    local work=$1 seconds=$2 target=$3
    local log=$work/$target.log
    if ! PRGRAPH_FUZZ_TARGET=$target "$work/prgraph-fuzz" "$work/corpus/$target" \
        -max_total_time="$seconds" -timeout=20 -artifact_prefix="$work/found-$target-" 2>"$log"; then
        echo "$target: FAILED; see $log"
        return 1
    fi
    echo "$target: $(tail -n 1 "$log")"
}
export -f fuzz

# See test.sh.
launcher=()
! setarch -R true || launcher=(setarch -R)

printf '%s\n' "${targets[@]}" |
    "${launcher[@]}" xargs -d '\n' -n 1 -P "$(nproc)" bash -c 'fuzz "$@"' fuzz "$work" "$seconds" ||
    die "there are findings"

#!/usr/bin/env bash
# Installs what is missing, builds, and converts and ranks the files given.
set -euo pipefail
source "$(dirname -- "${BASH_SOURCE[0]}")/setup.sh"

usage() {
    cat <<END
usage: ${0##*/} [OPTION...] [FILE...]

Converts the files into one graph and prints its best nodes. "-" is standard input; with no file,
it ranks a small example. Each option goes to prgraph-convert, prgraph-run or both (see their
--help); -o and --report are prgraph-run's. The graph is made in --temp-dir, else \$TMPDIR, else
/var/tmp, and removed at the end.
END
    exit
}

refuse() {
    echo "${0##*/}: $*; see --help" >&2
    exit 2
}

[[ ${1:-} != -h && ${1:-} != --help ]] || usage
require_packages build
build_programs

# For each option, the programs that take it, and whether it has a value. Their --help says.
declare -A takers=() has_value=()
for program in convert run; do
    while IFS= read -r line; do
        [[ $line =~ ^\ \ ((-.),\ )?(--[a-z-]+)\ ([A-Z]?) ]] || continue
        for name in "${BASH_REMATCH[3]}" ${BASH_REMATCH[2]:+"${BASH_REMATCH[2]}"}; do
            takers[$name]+=" $program"
            has_value[$name]=${BASH_REMATCH[4]}
        done
    done < <("$build_dir/prgraph-$program" --help)
done
takers+=([-o]=run [--output]=run [--report]=run)

inputs=() convert_options=() run_options=()
temp_dir=${TMPDIR:-/var/tmp} # /tmp is often memory
while (($# > 0)); do
    word=$1
    shift
    case $word in
    -h | --help) usage ;;
    --version) exec "$build_dir/prgraph-run" --version ;;
    --) inputs+=("$@") && break ;;
    --*) name=${word%%=*} ;;
    -?*) name=${word:0:2} ;;
    *) inputs+=("$word") && continue ;;
    esac

    [[ -n ${takers[$name]:-} ]] || refuse "there is no option $name"
    option=("$word")
    if [[ -n ${has_value[$name]} && $word == "$name" ]]; then
        (($# > 0)) || refuse "$name needs a value"
        option+=("$1")
        shift
    fi
    [[ ${takers[$name]} != *convert* ]] || convert_options+=("${option[@]}")
    [[ ${takers[$name]} != *run* ]] || run_options+=("${option[@]}")
    [[ $name != --temp-dir ]] || temp_dir=${option[-1]#--temp-dir=}
done
((${#inputs[@]} > 0)) || inputs=("$root/docs/example.tsv")

# A mistyped value should not come to light only after a long conversion.
"$build_dir/prgraph-run" "${run_options[@]}" --version >/dev/null

work=$(mktemp -d -- "$temp_dir/prgraph-XXXXXX")
trap 'rm -rf -- "$work"' EXIT
"$build_dir/prgraph-convert" "${convert_options[@]}" -o "$work/graph.prg" -- "${inputs[@]}"
"$build_dir/prgraph-run" "${run_options[@]}" -- "$work/graph.prg"

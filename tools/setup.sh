# shellcheck shell=bash
# What the scripts share: installing packages and building. Source it. It prints only to stderr,
# and leaves standard input unread.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${PRGRAPH_BUILD_DIR:-$root/build}

# Debian's modules belong to Debian's interpreter, which may not be the first on the PATH.
python=/usr/bin/python3
[[ -x $python ]] || python=python3

die() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# is_present PROBE NAME
is_present() {
    case $1 in
    command) command -v "$2" ;;
    header) "${CC:-cc}" -E -x c - <<<"#include <$2>" ;;
    clang) clang -fsanitize="$2" -x c - -o /dev/null <<<"int LLVMFuzzerTestOneInput() {}" ;;
    pkg-config) pkg-config --exists "$2" ;;
    python) "$python" -c "import importlib.util as u, sys; sys.exit(not u.find_spec('$2'))" ;;
    *) return 1 ;;
    esac >/dev/null 2>&1
}

# list_packages all|missing PURPOSE...: prints them on one line.
list_packages() {
    local which=$1 purpose package probe name
    shift
    while read -r purpose package probe name; do
        [[ -n $purpose && " $* " == *" $purpose "* ]] || continue
        if [[ $which == all ]] || ! is_present "$probe" "$name"; then
            echo "$package"
        fi
    done <"$root/tools/packages.txt" | sort -u | paste -sd ' ' -
}

apt_install() {
    local as_root=()
    if [[ $(id -u) != 0 ]]; then
        command -v sudo >/dev/null || die "there is no sudo; as root, run: apt-get install $*"
        as_root=(sudo)
    fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive
        apt-get -q -o DPkg::Lock::Timeout=300)
    echo "Installing $*" >&2
    # One unreachable source fails the update, though the others may have all that we need.
    "${apt[@]}" update </dev/null >&2 || true
    "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >&2 ||
        die "cannot install $*"
}

# require_packages PURPOSE...: see packages.txt.
require_packages() {
    local missing
    read -ra missing <<<"$(list_packages missing "$@")"
    if command -v apt-get >/dev/null; then
        ((${#missing[@]} == 0)) || apt_install "${missing[@]}"
    else
        echo "Packages needed, by their Debian names: $(list_packages all "$@")" >&2
        ((${#missing[@]} == 0)) || die "install the equivalents of these first: ${missing[*]}"
    fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    echo "$output" >&2
    return 1
}

# configure DIRECTORY [CMAKE_OPTION...]: a directory that exists keeps its other settings.
# The lock, here and below, lets several scripts start at once.
configure() {
    local directory=$1
    shift
    [[ -f $directory/CMakeCache.txt ]] || set -- -G Ninja "$@"
    mkdir -p -- "$directory" && quietly flock "$directory" cmake -S "$root" -B "$directory" "$@"
}

# build DIRECTORY [TARGET...]
build() {
    local directory=$1
    shift
    quietly flock "$directory" cmake --build "$directory" --parallel "$(nproc)" --target "${@:-all}"
}

# build_programs [CMAKE_OPTION...]: the programs alone, so that no test package is needed.
build_programs() {
    if [[ ! -f $build_dir/build.ninja && ! -f $build_dir/Makefile ]]; then
        echo "Building in $build_dir" >&2
        set -- -DBUILD_TESTING=OFF "$@"
    fi
    (($# == 0)) || configure "$build_dir" "$@"
    build "$build_dir" prgraph-convert prgraph-run prgraph-info
}

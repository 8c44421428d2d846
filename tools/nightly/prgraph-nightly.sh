#!/usr/bin/env bash
# Keeps the ranks of a wiki up to date. It may be killed at any moment, and run again.
set -euo pipefail
shopt -s nullglob inherit_errexit

mirror=${PRGRAPH_MIRROR:-https://dumps.wikimedia.org}
tables=(page pagelinks linktarget redirect)

usage() {
    cat <<END
usage: ${0##*/} WIKI DIRECTORY [PRGRAPH_RUN_OPTION...]

Downloads the newest complete dump of WIKI (such as enwiki), converts it if it has changed, and
ranks it, starting from the last result. Only on success does DIRECTORY/current lead to the new one.

  PRGRAPH_MIRROR    where the dumps are (now $mirror)
  PRGRAPH_DATE      take the dump of this date, such as 20240501, and not the newest
  PRGRAPH_MEMORY    --memory for both programs
  PRGRAPH_THREADS   --threads for both programs
END
}

say() {
    echo "${0##*/}: $*" >&2
}

die() {
    say "$@"
    exit 1
}

fetch() {
    curl --fail --silent --show-error --location --globoff --retry 5 --connect-timeout 60 \
        --speed-limit 1024 --speed-time 300 "$@"
}

# Newest first. Only a recent curl lists a local directory.
list_dates() {
    local directory=${mirror#file://}/$wiki
    if [[ $mirror == file://* && ! -f $directory/index.html ]]; then
        ls -pL -- "$directory/"
    elif [[ $mirror == file://* ]]; then
        cat -- "$directory/index.html"
    else
        fetch "$mirror/$wiki/"
    fi | grep -oE '\b[0-9]{8}/' | tr -d / | sort -ru
}

# Sets `date`, and `sums` to a line for each table. A file is listed only once it is finished. The
# directory `latest` is of no use: while a dump is being made, it mixes two dates.
choose_dump() {
    local dates pattern
    dates=${PRGRAPH_DATE:-$(list_dates)} || die "cannot list the dumps in $mirror/$wiki/"
    for date in $dates; do
        [[ -n ${PRGRAPH_DATE:-} || ! $date < $published_date ]] || break
        pattern="^[0-9a-f]{40}  $wiki-$date-($(IFS='|' && echo "${tables[*]}"))\.sql\.gz$"
        sums=$(fetch "$mirror/$wiki/$date/$wiki-$date-sha1sums.txt" | grep -E "$pattern" |
            sort -u -k 2) || sums=
        (($(wc -l <<<"$sums") < ${#tables[@]})) || return 0
        say "the dump of $date is not complete"
    done
    die "$mirror/$wiki/ has no complete dump${published_date:+ of $published_date or later}"
}

# has_sum FILE SUM
has_sum() {
    [[ -f $1 && $(sha1sum <"$1") == "$2  -" ]]
}

# download NAME SUM. A good file is left untouched, so that --if-changed knows it again.
download() {
    local file=dump/$1 url=$mirror/$wiki/$date/$1 status=0
    ! has_sum "$file" "$2" || return 0
    rm -f -- "$file"
    if [[ -f $file.part ]]; then
        say "resuming $1"
        fetch --continue-at - --output "$file.part" "$url" || status=$?
        # These say that the rest cannot be had. After any other failure the part is still good.
        [[ $status =~ ^(0|33|36)$ ]] || has_sum "$file.part" "$2" || die "cannot download $url"
    fi
    if ! has_sum "$file.part" "$2"; then
        say "downloading $1"
        rm -f -- "$file.part"
        fetch --continue-at - --output "$file.part" "$url" || die "cannot download $url"
        if ! has_sum "$file.part" "$2"; then
            rm -- "$file.part"
            die "$url does not have its published checksum"
        fi
    fi
    mv -- "$file.part" "$file"
}

# Sets `inputs`.
download_dump() {
    local file sum name
    for file in dump/"$wiki"-*.sql.gz{,.part}; do
        [[ $file == dump/$wiki-$date-* ]] || rm -- "$file"
    done
    inputs=()
    while read -r sum name; do
        download "$name" "$sum" </dev/null
        inputs+=("dump/$name")
    done <<<"$sums"
}

# One rename switches all the files at once. The result before stays, for readers who are on their
# way into it.
publish() {
    local result previous old
    previous=$(readlink current) || previous=
    result=$(mktemp -u -d "results/$date-XXXXXX")
    sync attempt/made-from attempt
    mv -T attempt "$result"
    sync results
    ln -sfn "$result" current.new
    mv -T current.new current
    sync .
    for old in results/[0-9]*-??????; do
        [[ $old == "$result" || $old == "$previous" ]] || rm -rf -- "$old"
    done
    say "published the ranks of $date in $PWD/current"
}

if [[ ${1:-} == -h || ${1:-} == --help ]]; then
    usage
    exit
fi
if (($# < 2)) || [[ ! $1 =~ ^[a-z0-9_]+$ || ! ${PRGRAPH_DATE:-} =~ ^([0-9]{8})?$ ]]; then
    usage >&2
    exit 2
fi
wiki=$1 directory=$2
shift 2
resources=(${PRGRAPH_MEMORY:+--memory "$PRGRAPH_MEMORY"}
    ${PRGRAPH_THREADS:+--threads "$PRGRAPH_THREADS"})

# The PATH of cron lacks /usr/local/bin. And a mistyped option should not wait for the download.
PATH=$(dirname -- "$(realpath -- "${BASH_SOURCE[0]}")"):$PATH
prgraph-run "${resources[@]}" "$@" --version >/dev/null

mkdir -p -- "$directory"/{dump,results}
CDPATH='' cd -- "$directory"
exec 9>lock
flock --nonblock 9 || die "another run is at work in $PWD"

published_date=
[[ ! -f current/made-from ]] || read -r published_date _ <current/made-from
choose_dump
download_dump

rm -rf attempt
mkdir attempt
prgraph-convert "${resources[@]}" --if-changed -o graph.prg --report attempt/convert.json \
    "${inputs[@]}"
identity=$(prgraph-info --quiet graph.prg | awk '$1 == "identity" {print $2}')
echo "$date $identity ${*@Q}" >attempt/made-from
if [[ -f current/ranks.tsv && $(<attempt/made-from) == "$(cat current/made-from)" ]]; then
    rm -r attempt
    say "the ranks of $date are up to date"
    exit
fi

start=()
[[ ! -f current/ranks.tsv ]] || start=(--start current/ranks.tsv)
prgraph-run graph.prg "${resources[@]}" "${start[@]}" --checkpoint checkpoint \
    -o attempt/ranks.tsv --report attempt/run.json --html attempt/index.html "$@"
publish

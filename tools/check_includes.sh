#!/usr/bin/env bash
# usage: tools/check_includes.sh FILE...     (paths from the top of the tree)
# Fails if a file includes a header that it must not know, or if the files include each other in a
# circle. For circles, x.c and x.h count as one file.
set -euo pipefail

# What a file may include: whole folders, or single headers. The public headers are open to all.
visible_from() {
    case $1 in
    src/base/*) echo base ;;
    src/job/*) echo base job ;;
    src/sort/*) echo base job sort ;;
    src/store/*) echo base job sort store ;;
    src/input/*) echo base job sort store input ;;
    src/convert/*) echo base job sort store input convert ;;
    src/lookup/*) echo base job sort store input lookup ;;
    src/rank/*) echo base job sort store lookup/node_weights.h rank ;;
    src/output/*) echo base job sort store lookup rank output ;;
    tools/common/*) echo common ;;
    tools/nightly/* | tools/prgraph-nightly.c) echo common run/run_options.h nightly ;;
    tools/*) echo common run ;;
    tests/*) echo base job sort store input convert lookup rank output nightly/rig.h nightly/model.h ;;
    esac
}

status=0
edges=
for file; do
    visible=" $(visible_from "$file") "
    while IFS=: read -r line directive; do
        header=${directive#*[\"<]}
        module=${header%%/*}
        if [[ $header == *../* ]]; then
            echo "$file:$line: name $header without .."
            status=1
        elif [[ (-d src/$module || -d tools/$module) && $visible != *" $module "* &&
            $visible != *" $header "* ]]; then
            echo "$file:$line: $header belongs to $module, which this file must not know"
            status=1
        fi
        for top in src tools; do
            [[ ! -f $top/$header ]] || edges+="${file%.*} $top/${header%.*}"$'\n'
        done
    done < <(grep -noE '^\s*#\s*include\s*["<][^">]+' "$file")
done

if ! circles=$(LC_ALL=C tsort <<<"$edges" 2>&1 >/dev/null); then
    sed -e 's/.*input contains a loop:/these include each other in a circle:/' \
        -e 's/^tsort: /    /' <<<"$circles"
    status=1
fi
exit "$status"

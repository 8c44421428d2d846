#!/usr/bin/env bash
# usage: tools/check_includes.sh FILE...     (paths from the top of the tree)
# Fails if a file includes a header of a module that it must not know.
set -euo pipefail

# The modules that a file may include from. The public headers are open to all.
visible_from() {
    case $1 in
    src/base/*) echo base ;;
    src/sort/*) echo base sort ;;
    src/store/*) echo base sort store ;;
    src/input/*) echo base sort input ;;
    src/convert/*) echo base sort store input convert ;;
    src/rank/*) echo base sort store rank ;;
    src/output/*) echo base sort store input convert rank output ;;
    tools/common/*) echo common ;;
    tools/*) echo common run ;;
    tests/*) echo base sort store input convert rank output ;;
    esac
}

status=0
for file; do
    visible=" $(visible_from "$file") "
    while IFS=: read -r line directive; do
        header=${directive#*[\"<]}
        module=${header%%/*}
        if [[ $header == *../* ]]; then
            echo "$file:$line: name $header without .."
            status=1
        elif [[ (-d src/$module || -d tools/$module) && $visible != *" $module "* ]]; then
            echo "$file:$line: $header belongs to $module, which this file must not know"
            status=1
        fi
    done < <(grep -noE '^\s*#\s*include\s*["<][^">]+' "$file")
done
exit "$status"

# shellcheck shell=bash
# Completes the programs' command lines. It reads their --help, and so is never out of date.

# Prints each option of the program on one line: "-o, --output FILE write every node".
_prgraph_options() {
    "${1%-mpi}" --help 2>/dev/null | awk '
        /^  -/ { if (entry) print entry; entry = $0; next }
        /^   / && entry { entry = entry $0 }
        END { print entry }' | tr -s ' '
}

# _prgraph_offer WORD COMPGEN_OPTION...
_prgraph_offer() {
    mapfile -t COMPREPLY < <(compgen "${@:2}" -- "$1")
}

# _prgraph_value WORD VALUE_NAME DESCRIPTION
_prgraph_value() {
    local choices='(:|one of) (([a-z0-9-]+, )*[a-z0-9-]+) or ([a-z0-9-]+)$'
    if [[ $2 == FILE || $2 == GRAPH ]]; then
        compopt -o default 2>/dev/null
    elif [[ $2 == DIR ]]; then
        compopt -o dirnames 2>/dev/null
    elif [[ $3 =~ $choices ]]; then
        _prgraph_offer "$1" -W "${BASH_REMATCH[2]//,/} ${BASH_REMATCH[4]}"
    fi
}

_prgraph() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 line names=()
    local option='^ ((-.), )?(--[a-z-]+) (([A-Z][^ ]*) )?(.*)'
    COMPREPLY=()
    # Bash splits "--plan=rows" into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}

    while IFS= read -r line; do
        [[ $line =~ $option ]] || continue
        names+=("${BASH_REMATCH[3]}")
        if [[ ${BASH_REMATCH[5]} && " ${BASH_REMATCH[*]:2:2} " == *" $previous "* ]]; then
            _prgraph_value "$word" "${BASH_REMATCH[5]}" "${BASH_REMATCH[6]}"
            return 0
        fi
    done < <(_prgraph_options "$program")

    if [[ $word == -* ]]; then
        _prgraph_offer "$word" -W "${names[*]}"
    else
        _prgraph_value "$word" FILE ''
    fi
    return 0
}

complete -F _prgraph prgraph-convert prgraph-info prgraph-run prgraph-run-mpi

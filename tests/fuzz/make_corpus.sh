#!/usr/bin/env bash
# usage: tests/fuzz/make_corpus.sh DIRECTORY     (with prgraph-convert on the PATH)
# Fills DIRECTORY/TARGET with each target's seeds. Those that are not text are made here.
set -euo pipefail
seeds=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/seeds" && pwd)

mkdir -p -- "$1"/{binary32,binary64,prg,guess}
cp -R -- "$seeds"/. "$1"
CDPATH='' cd -- "$1"

printf '%b\0\0\0' '\1' '\2' '\2' '\377' >binary32/pairs
printf '%b\0\0\0\0\0\0\0' '\1' '\2' '\2' '\377' >binary64/pairs

for format in clickstream dimacs edges konect mtx rankmaniac wiki-html wiki-sql wiki-xml; do
    for seed in "$seeds/$format"/*; do
        cp -- "$seed" "guess/$format-${seed##*/}"
    done
done
for compressor in gzip bzip2 xz zstd; do
    "$compressor" -c <edges/names.csv >"guess/names.$compressor"
done
{ bzip2 <edges/numbers.txt && seq 300 | sed 's/$/ 111111111 1/' | bzip2; } >guess/two-streams.bzip2
iconv -f utf8 -t utf16 <edges/names.csv >guess/names.utf16

prgraph-convert --quiet - -o prg/numbers <edges/numbers.txt
prgraph-convert --quiet - -o prg/weights --weighted <edges/names.csv
seq 300 | awk '{print "n" $1, "n" $1 % 7; print "n" $1, "n" int($1 / 2)}' |
    prgraph-convert --quiet - -o prg/packed --header no
printf 'id,label,size\na,Ann,3\nb,Bob,\nc,Ann,-1\n' >list/labels.csv
printf 'a b\nb c\n' | prgraph-convert --quiet - -o prg/labelled --header no --labels list/labels.csv
# Cliques whose names are scattered, so that an order by communities pays and is kept.
awk 'BEGIN { for (v = 0; v < 160; v++) for (w = v - v % 20; w < v - v % 20 + 20; w++)
    if ((v * w + v) % 7) print v * v * v % 167, w * w * w % 167 }' |
    prgraph-convert --quiet - -o prg/reordered --order communities
prgraph-info prg/reordered | grep communities >/dev/null

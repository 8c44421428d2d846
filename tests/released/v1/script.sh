#!/usr/bin/env bash
# A script written against release 0.1.0, which every later one must run. Never change it.
# It works in the current directory, and leaves there the reports that report-keys.txt lists.
# Expected ranks are solved by hand from the equation in docs/definitions.md.
set -Eeuo pipefail
trap 'echo "script.sh:$LINENO, called from ${BASH_LINENO[*]}: $BASH_COMMAND" >&2' ERR

# is EXPECTED: compares standard input with it, taking any run of white space for one space.
is() {
    diff <(echo "$1") <(tr -s ' \t\n' '\n' | paste -sd ' ') >&2
}

# exits STATUS COMMAND...
exits() {
    local status=0
    "${@:2}" >/dev/null 2>&1 || status=$?
    is "$1" <<<"$status"
}

# field REPORT KEY
field() {
    /usr/bin/python3 -I -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]])' "$2" <"$1"
}

# edges TEXT OPTION...: makes g.prg, and lists it.
edges() {
    printf '%b' "$1" | prgraph-convert -q - -o g.prg "${@:2}"
    prgraph-info -q g.prg --edges
}

# ranks FACTOR OPTION...: the ranks of g.prg, times a factor that makes them whole numbers.
ranks() {
    prgraph-run -q g.prg --damping 0.5 --tolerance 1e-11 "${@:2}" |
        awk -F '\t' -v factor="$1" '{$2 = sprintf("%.8g", $2 * factor + 1) - 1; print}'
}

# Converting
echo 7 >nodes.txt
edges '1 2\n2 2\n' --self-loops keep | is '1 2 2 2'
edges '1 2\n2 2\n' --self-loops drop --report convert.json | is '1 2'
edges '1 2\n1 2\n' --duplicates sum | is '1 2 2'
edges '1 2 3\n1 2 4\n' --weighted --duplicates collapse | is '1 2 4'
edges '1 2\n' --undirected | is '1 2 2 1'
edges '1 2 3\n' --format adjacency | is '1 2 1 3'
edges 'x:y\n1:2\n' --delimiter : --header yes --columns y,x | is '2 1'
edges 'source,target\n' --header no | is 'source target'
edges '1 2\n' --fill-ids | is '1 2'
prgraph-info -q g.prg --nodes | is '0 1 2'
edges '1 2\n' --nodes nodes.txt | is '1 2'
prgraph-info -q g.prg --nodes | is '1 2 7'
prgraph-info -q g.prg --verify --json --report info.json >summary.json
field summary.json verified | is True
prgraph-info g.prg | grep -E '^(nodes|edges|sinks) ' | is 'nodes 3 edges 1 sinks 2'

# Ranking: 1 links to 2, and 7 stands alone.
ranks 3 --seed 1 --sinks jump | is '1 2 2 1 7 0'
ranks 14 --seed 1 --sinks uniform | is '1 8 2 5 7 1'
ranks 2 --seed 1 --sinks self --show 7 | is '7 0 3'
ranks 25 --seed 1 --sinks others | is '1 15 2 8 7 2'
ranks 4 --seed 1 --sinks drop | is '1 2 2 1 7 0'
printf '2\t1\n7\t3\n' >seeds.txt
ranks 4 --personalize seeds.txt --top 2 | is '7 3 2 1'

# a gives 3/4 to b and 1/4 to c.
printf 'a b 3\na c 1\n' >fork.txt
for skipped in False True; do
    prgraph-convert -q fork.txt --weighted --output g.prg --if-changed --report unchanged.json
    field unchanged.json skipped | is "$skipped"
done
ranks 28 --scale one -o ranks.tsv --html page.html | is 'b 11 c 9 a 8'
grep -qi '<html' page.html
ranks 28 --scale nodes --output - | is 'b 33 c 27 a 24'
ranks 14 --ignore-weights | is 'b 5 c 5 a 4'
ranks 72 --iterations 1 | is 'b 29 c 23 a 20'
for plan in rows columns; do
    ranks 28 --plan "$plan" --start ranks.tsv --memory 32M --report run.json | is 'b 11 c 9 a 8'
    field run.json plan | is "$plan"
done
field run.json memory_bytes | is $((32 << 20))
prgraph-run -q g.prg --top 1 --output-format csv | sed 's/0\.[0-9]*/S/' | is 'name,score b,S'
prgraph-run -q g.prg --top 1 --output-format json | sed 's/0\.[0-9]*/S/' | tr -d ' \n' |
    is '[{"name":"b","score":S}]'
prgraph-run -q g.prg --top 1 --output-format rankmaniac | sed 's/0\.[0-9]*/S/' | is 'FinalRank:S b'

# Exit statuses
exits 1 prgraph-convert absent.txt -o other.prg
exits 1 prgraph-run absent.prg --report failure.json
exits 1 prgraph-info absent.prg
exits 2 prgraph-convert fork.txt
exits 2 prgraph-run g.prg --damping 1
exits 2 prgraph-info
exits 3 prgraph-convert fork.txt --format mtx -o other.prg
exits 3 prgraph-run g.prg --show z
exits 3 prgraph-info fork.txt
exits 4 prgraph-run g.prg --max-passes 1

# Wikis, which have counts of their own
cat >pages.xml <<END
<mediawiki><siteinfo><dbname>testwiki</dbname></siteinfo>
<page><title>A</title><ns>0</ns><revision><text>[[B]]</text></revision></page>
<page><title>B</title><ns>0</ns><revision><text>b</text></revision></page>
<page><title>B</title><ns>0</ns><revision><text>b</text></revision></page>
</mediawiki>
END
edges "$(<pages.xml)" --report wiki-xml.json | is 'A B'
edges 'other-search\tA\texternal\t90\nA\tB\tlink\t10\nB\tA\tother\t12\n' --format clickstream \
    --report clickstream.json | is 'A B'
edges 'A:<html><div id="bodyContent"><a href="../../../b/_/_/B.html">b</a></div></html>\n' \
    --format wiki-html --report wiki-html.json | is 'A B'

# table NAME ROWS COLUMN...: adds it to the dump of $date.
table() {
    {
        printf -- '-- MySQL dump 10.19\n-- Host: localhost    Database: testwiki\n'
        echo "CREATE TABLE \`$1\` ("
        printf "  \`%s\` varbinary(255) NOT NULL,\n" "${@:3}"
        echo "  KEY \`k\` (\`$3\`)"
        echo ') ENGINE=InnoDB;'
        echo "INSERT INTO \`$1\` VALUES $2;"
        echo '-- Dump completed on 2024-05-02  3:04:05'
    } | gzip >"testwiki-$date-$1.sql.gz"
}

for date in 20240401 20240501; do
    mkdir -p "mirror/testwiki/$date"
    (
        cd "mirror/testwiki/$date"
        table page "(1,0,'A',0),(2,0,'B',0),(3,0,'R',1)" page_{id,namespace,title,is_redirect}
        table redirect "(3,0,'B','')" rd_{from,namespace,title,interwiki}
        table linktarget "(1,0,'R')" lt_{id,namespace,title}
        table pagelinks '(1,0,1)' pl_{from,from_namespace,target_id}
        sha1sum -- *.gz >"testwiki-$date-sha1sums.txt"
    )
done

# prgraph-nightly: its arguments, its variables and its files
export PRGRAPH_MIRROR=file://$PWD/mirror
for option in -h --help; do
    exits 0 prgraph-nightly "$option"
done
exits 2 prgraph-nightly testwiki
exits 1 prgraph-nightly otherwiki other-job
for threads in 1 3; do
    PRGRAPH_DATE=20240401 PRGRAPH_MEMORY=256M PRGRAPH_THREADS=$threads \
        prgraph-nightly testwiki "job$threads" >/dev/null
    cut -d ' ' -f 1 "job$threads/current/made-from" | is 20240401
    for report in "job$threads"/current/{convert,run}.json; do
        field "$report" memory_bytes | is $((256 << 20))
        field "$report" threads | is "$threads"
    done
done
prgraph-nightly testwiki job1 --damping 0.5 >/dev/null
cut -d ' ' -f 1 job1/current/made-from | is 20240501
awk '{printf "%s %.4f\n", $1, $2}' job1/current/ranks.tsv | is 'B 0.6000 A 0.4000'
grep -qi '<html' job1/current/index.html
cp job1/current/convert.json wiki-sql.json
prgraph-info job1/graph.prg --json >wiki-summary.json

# tools/rank.sh
for option in -h --help --version; do
    exits 0 rank.sh "$option"
done
exits 2 rank.sh --no-such-option
rank.sh -q --weighted --damping=0.5 --top 1 --temp-dir . -o all.tsv -- fork.txt |
    awk '{printf "%s %.3f\n", $1, 28 * $2}' | is 'b 11.000'
cut -f 1 all.tsv | is 'b c a'

echo 'all is as released'

/* The format as documented: a reader that shares nothing with the library must get the edges back.
 */
#include "support/programs.h"

SCRATCH_SUITE(format);

static void check_reader_gets(const char *options)
{
    run_ok("prgraph-convert -q %s edges.tsv -o g.prg", options);
    run_ok("python3 " SOURCE_DIR
           "/tests/store/read_graph.py g.prg | sort | cmp - <(sort -u edges.tsv)");
}

/* Two columns: one with scattered sources and one with near ones, so both forms come up. */
Test(format, a_reader_written_from_the_document_reads_integers)
{
    run_ok("awk 'BEGIN { srand(1); for (i = 0; i < 75000; i++) "
           "print i \"\\t\" (i < 65536 ? int(rand() * 400000) : i - 1) }' > edges.tsv");
    check_reader_gets("");
}

Test(format, and_names_with_weights)
{
    run_ok("awk 'BEGIN { for (i = 0; i < 9000; i++) "
           "print \"page_\" i \"\\tpage_\" i * i %% 9001 \"\\t\" i %% 7 / 4 }' > edges.tsv");
    check_reader_gets("--weighted");
}

/* Enough rows for several blocks, some of which end early for their length. */
Test(format, and_values_and_aliases)
{
    const char *reader = "python3 " SOURCE_DIR "/tests/store/read_graph.py g.prg";
    run_ok("echo 0 1 > edges.tsv && (printf 'id\\tlabel\\tsize\\n'; seq 0 9999 | awk '{ print $1 "
           "\"\\t\" ($1 %% 5 ? \"h\" $1 %% 7001 ($1 > 5000 ? \".with.a.longer.name\" : \"\") : "
           "\"\") \"\\t\" $1 * 3 }') > labels.tsv");
    run_ok("prgraph-convert -q edges.tsv --labels labels.tsv -o g.prg");
    run_ok("%s values | cmp - <(sed '1s/id/name/; 1s/$/:integer/' labels.tsv)", reader);
    run_ok("%s aliases | cmp - <(awk -F '\\t' 'NR > 1 && $2 { print $2 \"\\t\" $1 }' labels.tsv | "
           "LC_ALL=C sort -k 1,1 -k 2n)",
           reader);
    cr_assert_str_eq(run_ok("%s", reader), "0\t1\n");
}

Test(format, a_graph_without_fields_has_no_sections_for_them)
{
    run_ok("echo a b | prgraph-convert -q - -o g.prg && grep -q CNTS g.prg && ! grep -qE "
           "'FLDS|VALS|ALIS' g.prg");
}

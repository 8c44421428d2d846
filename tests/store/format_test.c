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

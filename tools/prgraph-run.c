/* prgraph-run: ranks a graph file. */
#include "run/run.h"

static const char introduction[] =
    "Examples:\n"
    "  prgraph-run web.prg                              print the best 20\n"
    "  prgraph-run web.prg -o ranks.tsv --memory 2G     write all ranks, within 2 GiB\n"
    "  prgraph-run wiki.prg --seed Jazz --show Blues    rank as seen from one page\n"
    "\n"
    "Usage: prgraph-run GRAPH [OPTION]...\n"
    "Computes the PageRank of a graph made by prgraph-convert, to a proven accuracy.\n";

int main(int argc, char **argv)
{
    (void)argc;
    return run_program("prgraph-run", introduction, NULL, argv);
}

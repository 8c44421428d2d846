/* The rows of the table in docs/definitions.md. peers.py does the work. */
#include "support/programs.h"

SCRATCH_SUITE(definitions);

static void check_row(const char *row)
{
    ASSERT_CONTAINS(run_ok("/usr/bin/python3 " SOURCE_DIR "/tests/definitions/peers.py %s", row),
                    " agree");
}

Test(definitions, networkx)
{
    check_row("networkx");
}

Test(definitions, igraph)
{
    check_row("igraph");
}

Test(definitions, graphalytics)
{
    check_row("graphalytics");
}

Test(definitions, gap)
{
    check_row("gap");
}

Test(definitions, rankmaniac)
{
    check_row("rankmaniac");
}

Test(definitions, spark)
{
    check_row("spark");
}

Test(definitions, hadoop)
{
    check_row("hadoop");
}

Test(definitions, danker)
{
    check_row("danker");
}

/* What prgraph-nightly refuses to publish. Every dump here has its right checksums. */
#include "input/wiki/dumps.h"
#include "nightly/rig.h"

MIRROR_SUITE(gate);

static void publish_first(void)
{
    add_dump("20240501", STAR(1));
    run_ok("prgraph-nightly testwiki job && cp job/graph.prg good.prg");
}

static void assert_refused(const char *prefix, const char *message_part)
{
    ASSERT_NIGHT(nightly(prefix, ""), 3, "refused", message_part);
    ASSERT_PUBLISHED("20240501 P1");
    cr_assert(files_equal("job/graph.prg", "good.prg"));
}

Test(gate, refuses_any_table_without_its_closing_line)
{
    publish_first();
    const char *const tables[] = {"page", "pagelinks", "linktarget", "redirect", "page_props"};
    for (size_t t = 0; t < PRG_COUNT_OF(tables); t++) {
        write_tables(STAR(2));
        run_ok("sed -i '/Dump completed/d' %s.sql", tables[t]);
        pack_dump("20240601");
        assert_refused("PRGRAPH_MAX_SHRINK=1", "20240601 is refused: the closing line");
        ASSERT_CONTAINS(STATUS("r['warnings']"), test_format("20240601-%s.sql.gz: the", tables[t]));
    }
    assert_refused("", "closing line"); /* and again, with all downloaded */
    add_dump("20240601", STAR(2));
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240601 P2");
}

Test(gate, refuses_a_graph_without_edges_even_as_the_first)
{
    write_tables(STAR(2));
    write_table("linktarget", TARGET_COLUMNS, "");
    pack_dump("20240601");
    ASSERT_NIGHT(nightly("PRGRAPH_MAX_SHRINK=1", ""), 3, "refused", "its graph has no edges");
    ASSERT_PUBLISHED("");
}

Test(gate, refuses_a_dump_that_cannot_be_converted)
{
    publish_first();
    write_tables(STAR(2));
    run_ok("sed -i 's/(7,0,2).*//; /Dump completed/d' pagelinks.sql");
    pack_dump("20240601");
    assert_refused("", "is refused: prgraph-convert: dump/testwiki-20240601-pagelinks.sql.gz");
    cr_assert_str_eq(json_query("job/attempt/convert.json", "r['exit_status']"), "3");
}

Test(gate, refuses_a_graph_that_shrank_past_the_limit)
{
    add_dump("20240501", ((star){50, 21, 1}));
    run_ok("prgraph-nightly testwiki job && cp job/graph.prg good.prg");
    add_dump("20240601", ((star){39, 21, 2}));
    assert_refused("", "its graph has 39 nodes, 22.0% fewer than the 50 of 20240501");
    add_dump("20240601", ((star){60, 16, 2}));
    assert_refused("", "its graph has 15 edges, 25.0% fewer than the 20 of 20240501");

    add_dump("20240601", ((star){40, 17, 2}));
    assert_refused("PRGRAPH_MAX_SHRINK=0.19", "20.0% fewer");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    ASSERT_NIGHT(nightly("PRGRAPH_MAX_SHRINK=0", ""), 0, "unchanged", "");

    add_dump("20240701", ((star){2, 2, 1}));
    ASSERT_NIGHT(nightly("", "--damping 0.5"), 3, "refused", "PRGRAPH_MAX_SHRINK=1");
    ASSERT_NIGHT(nightly("PRGRAPH_MAX_SHRINK=1", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240701 P1");
    ASSERT_NIGHT(nightly("", ""), 0, "unchanged", "");
}

Test(gate, publishes_the_newest_good_dump_behind_bad_ones_and_still_fails)
{
    publish_first();
    add_dump("20240601", STAR(2));
    add_dump("20240620", ((star){20, 3, 1}));
    add_dump("20240701", ((star){20, 2, 1}));
    ASSERT_NIGHT(nightly("", ""), 3, "refused", "published the ranks of 20240601");
    ASSERT_PUBLISHED("20240601 P2");
    cr_assert_str_eq(STATUS("r['error'][:20], [w[:20] for w in r['warnings']]"),
                     "the dump of 20240701 ['the dump of 20240620']");

    set_faults("");
    ASSERT_NIGHT(nightly("", ""), 3, "refused", "20240701 is refused");
    cr_assert_str_empty(requested_ranges("sql.gz"));
    ASSERT_PUBLISHED("20240601 P2");

    ASSERT_NIGHT(nightly("PRGRAPH_MAX_SHRINK=0.9", ""), 3, "refused", "20240701 is refused");
    ASSERT_PUBLISHED("20240620 P1");
}

Test(gate, stays_shut_when_the_link_or_the_options_change)
{
    publish_first();
    add_dump("20240601", ((star){20, 5, 2}));
    const char *neutral = "PRGRAPH_CONVERT_OPTIONS='--temp-dir . -q --threads=1'";
    ASSERT_NIGHT(nightly(neutral, ""), 3, "refused", "fewer than the 19");

    ASSERT_NIGHT(nightly("rm job/current;", ""), 3, "refused", "fewer than the 19");
    ASSERT_PUBLISHED("20240501 P1");
    cr_assert_str_eq(run_ok("ls job/results | wc -l"), "3\n");

    ASSERT_NIGHT(nightly("PRGRAPH_CONVERT_OPTIONS=--undirected", ""), 0, "published",
                 "not checked");
    ASSERT_NIGHT(nightly("", ""), 3, "refused", "fewer than the 19 of 20240501");
}

Test(gate, does_not_try_every_dump_with_options_that_suit_none)
{
    add_dump("20240501", STAR(1));
    add_dump("20240601", STAR(2));
    ASSERT_NIGHT(nightly("PRGRAPH_CONVERT_OPTIONS=--weighted", ""), 3, "refused",
                 "may be at fault");
    cr_assert_str_empty(requested_ranges("20240501"));
}

Test(gate, refuses_options_that_give_no_ranks)
{
    publish_first();
    ASSERT_NIGHT(nightly("", "--help"), 3, "refused", "they give no ranks");
    ASSERT_NIGHT(nightly("", "--top 3 --version"), 3, "refused", "they give no ranks");
    ASSERT_NIGHT(nightly("PRGRAPH_CONVERT_OPTIONS=--help", ""), 1, "failed",
                 "attempt/convert.json");
    ASSERT_PUBLISHED("20240501 P1");
}

/* The job runs the prgraph-run that lies beside it. */
Test(gate, refuses_a_result_that_lacks_a_file)
{
    publish_first();
    add_dump("20240601", STAR(2));
    run_ok("mkdir bin; cp '" PROGRAM_DIR "/prgraph-nightly' bin");
    const char *const spoilers[] = {"rm attempt/ranks.tsv", ": > attempt/ranks.tsv",
                                    "rm attempt/index.html", "rm attempt/run.json", "kill -9 $$"};
    for (size_t s = 0; s < PRG_COUNT_OF(spoilers); s++) {
        write_text(
            "bin/prgraph-run",
            test_format("#!/bin/sh\n'" PROGRAM_DIR "/prgraph-run' \"$@\"; %s\n", spoilers[s]));
        command_result result = nightly("chmod +x bin/*; PATH=$PWD/bin:$PATH", "");
        if (s + 1 < PRG_COUNT_OF(spoilers))
            ASSERT_NIGHT(result, 3, "refused", "is missing or empty");
        else
            ASSERT_NIGHT(result, 137, "failed", "prgraph-run was ended by signal 9");
        ASSERT_PUBLISHED("20240501 P1");
    }
}

/* 582 articles and 1,120 links, by the data set's own answers. */
Test(gate, passes_a_real_dump_and_refuses_it_cut)
{
    run_ok("for t in page pagelinks linktarget redirect; do"
           " gzip -dc '%s'/*-$t.sql.gz > $t.sql; done; mkdir whole; cp *.sql whole",
           public_data("wikipedia/chwiki-20240501-redumped"));
    pack_dump("20240501");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    cr_assert_str_eq(STATUS("r['nodes'], r['edges']"), "582 1120");

    run_ok("cp whole/* .; head -n 2000 whole/pagelinks.sql | sed '$s/,$/;/' > pagelinks.sql");
    pack_dump("20240601");
    ASSERT_NIGHT(nightly("", ""), 3, "refused", "closing line");
    cr_assert_str_eq(STATUS("r['date']"), "20240501");
}

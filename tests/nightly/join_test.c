/* prgraph-nightly and several wikis. */
#include "input/wiki/dumps.h"
#include "nightly/rig.h"

#include <stdlib.h>

#define DATES STATUS("*[w['date'] for w in r['wikis'].values()]")
#define FAILED STATUS("*r['failed_wikis']")

static void enter_with_three_wikis(void)
{
    enter_mirror();
    add_wiki_dump("awiki", "20240501", STAR(1));
    add_wiki_dump("bwiki", "20240501", STAR(2));
    add_wiki_dump("cwiki", "20240420", STAR(3));
}

TestSuite(nightly_join, .init = enter_with_three_wikis, .fini = leave_mirror);

static command_result night_of(const char *wikis, const char *prefix)
{
    return run_command("%s prgraph-nightly %s job", prefix, wikis);
}

static command_result night(const char *prefix)
{
    return night_of("awiki,bwiki,cwiki", prefix);
}

/* The wikis whose tables have been fetched since set_faults. */
static char *fetched(void)
{
    return run_ok("printf %%s \"$(awk -F / '/sql.gz/ {print $2}' requests | uniq | xargs)\"");
}

/* Puts a prgraph-convert before the real one, and returns the prefix that has the job run it. */
static const char *with_converter(const char *script)
{
    run_ok("mkdir -p bin; cp '" PROGRAM_DIR "/prgraph-nightly' bin");
    write_text("bin/prgraph-convert", test_format("#!/bin/bash\n[[ $* = *--version* ]] || { %s; }\n"
                                                  "exec '" PROGRAM_DIR "/prgraph-convert' \"$@\"\n",
                                                  script));
    return "chmod +x bin/*; PATH=$PWD/bin:$PATH";
}

Test(nightly_join, an_edge_weighs_as_many_wikis_as_have_it)
{
    add_wiki_dump("awiki", "20240501", ((star){4, 3, 1}));
    add_wiki_dump("bwiki", "20240501", ((star){3, 2, 1}));
    add_wiki_dump("cwiki", "20240420", ((star){5, 3, 3}));
    ASSERT_NIGHT(night(""), 0, "published", "published the ranks of 3 wikis");
    cr_assert_str_eq(in_brief(run_ok("prgraph-info job/graph.prg --edges")),
                     "Q1>Q3>1 Q2>Q1>2 Q2>Q3>1 Q3>Q1>1");
    cr_assert_str_eq(in_brief(run_ok("head -n 2 job/current/ranks.tsv | cut -f 1,3")),
                     "name>label Q1>P1");
    cr_assert_str_eq(STATUS("r['wiki'], r['date'], r['nodes'], r['edges'], r['warnings']"),
                     "awiki,bwiki,cwiki 20240420 5 4 []");
    cr_assert_str_eq(STATUS("r['wikis']['bwiki']"),
                     "{'error': None, 'date': '20240501', 'nodes': 3, 'edges': 1}");
}

Test(nightly_join, fetches_only_what_changed_and_holds_one_dump_at_a_time)
{
    const char *spy = with_converter("echo $(ls dump | cut -d - -f 1 | uniq) >> ../held");
    ASSERT_NIGHT(night(spy), 0, "published", "");
    ASSERT_JOINED("Q1 Q2 Q3");
    cr_assert_str_eq(read_file("held", NULL), "awiki\nbwiki\ncwiki\n\n");
    cr_assert_str_eq(list_directory("job/wikis/bwiki"), "convert.json graph.prg record.json");

    set_faults("");
    ASSERT_NIGHT(night_of("cwiki,awiki,bwiki", test_format("rm held; %s", spy)), 0, "unchanged",
                 "");
    cr_assert_str_eq(run_ok("test ! -e held && wc -l < requests"), "6\n");

    add_wiki_dump("bwiki", "20240601", STAR(12));
    ASSERT_NIGHT(night(spy), 0, "published", "");
    ASSERT_JOINED("Q1 Q3 Q12");
    cr_assert_str_eq(fetched(), "bwiki");
    cr_assert_str_eq(read_file("held", NULL), "bwiki\n\n");
    cr_assert_str_eq(json_query("job/current/run.json",
                                "r['start_matched'], r['movers']['up'][0]['name'], "
                                "r['movers']['down'][0]['name'], r['movers']['came']"),
                     "20 Q12 Q2 []");
}

Test(nightly_join, a_wiki_that_fails_keeps_its_last_graph_and_its_part)
{
    run_ok("prgraph-nightly awiki,bwiki,cwiki job");
    add_wiki_dump("bwiki", "20240601", STAR(12));
    add_wiki_dump("cwiki", "20240601", STAR(13));
    set_faults("/bwiki/*pagelinks* 1 close 50\n/bwiki/*pagelinks* 999 status 403");
    ASSERT_NIGHT(night(""), 1, "failed", "not up to date: bwiki: cannot download");
    ASSERT_JOINED("Q1 Q2 Q13");
    cr_assert_str_eq(FAILED, "bwiki");
    cr_assert_str_eq(DATES, "20240501 20240501 20240601");
    ASSERT_CONTAINS(STATUS("r['wikis']['bwiki']['error']"), "HTTP status 403");

    add_wiki_dump("awiki", "20240601", STAR(11));
    set_faults("");
    ASSERT_NIGHT(night(""), 0, "published", "");
    ASSERT_JOINED("Q11 Q12 Q13");
    cr_assert_str_eq(fetched(), "bwiki awiki");
    cr_assert_str_eq(requested_ranges("bwiki.*(page|pagelinks).sql"), "bytes=50-");
    cr_assert_str_empty(list_directory("job/dump"));
}

Test(nightly_join, the_gate_judges_each_wiki)
{
    run_ok("prgraph-nightly awiki,bwiki,cwiki job");
    const char *const spoilers[][2] = {
        {"sed -i '/Dump completed/d' pagelinks.sql", "the closing line"},
        {"sed -i 's/,(13,.*;/;/' pagelinks.sql", "its graph has 11 edges, 42.1% fewer"},
        {"sed -i 's/,(13,.*;/;/' page_props.sql", "its graph has 12 Wikidata ids, 40.0% fewer"},
        {"sed -i /INSERT/d page_props.sql", "none of its pages has a Wikidata id"}};
    add_wiki_dump("cwiki", "20240601", STAR(13));
    for (size_t s = 0; s < PRG_COUNT_OF(spoilers); s++) {
        write_tables(STAR(12));
        run_ok("%s", spoilers[s][0]);
        pack_wiki_dump("bwiki", "20240601");
        ASSERT_NIGHT(night(""), 1, "failed",
                     test_format("bwiki: the dump of 20240601 is refused: %s", spoilers[s][1]));
        ASSERT_JOINED("Q1 Q2 Q13");
        cr_assert_str_empty(list_directory("job/dump"));
    }
    set_faults("");
    ASSERT_NIGHT(night(""), 1, "failed", "is refused");
    cr_assert_str_empty(fetched());

    /* The published result still tells how large the wiki was. */
    add_wiki_dump("bwiki", "20240601", ((star){20, 12, 12}));
    ASSERT_NIGHT(night("rm -r job/wikis;"), 1, "failed", "42.1% fewer than the 19 of 20240501");
    ASSERT_NIGHT(night("PRGRAPH_MAX_SHRINK=1"), 0, "published", "");
    ASSERT_JOINED("Q1 Q12 Q13");
}

Test(nightly_join, a_closed_wiki_may_have_no_links)
{
    write_tables((star){2, 1, 1});
    run_ok("sed -i /INSERT/d page_props.sql");
    pack_wiki_dump("bwiki", "20240501");
    ASSERT_NIGHT(night(""), 0, "published", "");
    ASSERT_JOINED("Q1 Q3");
}

Test(nightly_join, nothing_is_published_until_every_wiki_has_had_a_graph)
{
    run_ok("sed -i /page_props/d mirror/bwiki/*/*sums.txt");
    ASSERT_NIGHT(night(""), 1, "failed", "nothing is published");
    ASSERT_JOINED("");
    cr_assert_str_eq(FAILED, "bwiki");
    ASSERT_CONTAINS(STATUS("r['warnings']"),
                    "bwiki: the dump of 20240501 is not complete: its list "
                    "of checksums lacks the page_props table");

    add_wiki_dump("bwiki", "20240501", STAR(2));
    add_wiki_dump("cwiki", "20240601", ((star){20, 13, 13}));
    set_faults("");
    ASSERT_NIGHT(night(""), 1, "failed", "fewer than the 19 of 20240420");
    ASSERT_JOINED("Q1 Q2 Q3");
    cr_assert_str_eq(fetched(), "bwiki cwiki");

    add_wiki_dump("awiki", "20240601", STAR(11));
    ASSERT_NIGHT(night_of("awiki,bwiki,dwiki", ""), 1, "failed",
                 "no graph of these options for dwiki");
    ASSERT_JOINED("Q1 Q2 Q3");
}

Test(nightly_join, follows_the_list_of_wikis)
{
    ASSERT_NIGHT(night_of("bwiki", ""), 0, "published", "");
    set_faults("");
    ASSERT_NIGHT(night_of("awiki,bwiki", ""), 0, "published", "");
    ASSERT_JOINED("Q1 Q2");
    cr_assert_str_eq(json_query("job/current/run.json", "'movers' in r"), "False");
    ASSERT_NIGHT(night(""), 0, "published", "");
    ASSERT_JOINED("Q1 Q2 Q3");
    ASSERT_NIGHT(night_of("awiki,cwiki", "touch job/dump/bwiki-20240601-page.sql.gz.part;"), 0,
                 "published", "");
    ASSERT_JOINED("Q1 Q3");
    cr_assert_str_eq(STATUS("r['warnings']"), "[]");
    cr_assert_str_empty(list_directory("job/dump"));
    cr_assert_str_eq(fetched(), "awiki cwiki");

    ASSERT_NIGHT(night_of("cwiki", ""), 0, "published", "");
    ASSERT_PUBLISHED("20240420 P3");
}

Test(nightly_join, each_option_reaches_its_step)
{
    const char *spy = with_converter("echo \"${*:5}\" | sed 's| dump/.*||' >> ../commands");
    run_ok("mkdir job; echo 'Q4 Q1' > job/gone");
    setenv("PRGRAPH_CONVERT_OPTIONS",
           "--reverse --namespaces 0,14 --duplicates=collapse --self-loops keep -q --if-changed "
           "--remove gone --format=wiki-sql --order names --undirected --memory 64M",
           1);
    ASSERT_NIGHT(night_of("awiki,bwiki", spy), 0, "published", "");
    cr_assert_str_eq(run_ok("uniq commands"),
                     "--namespaces 0,14 --self-loops keep -q --format=wiki-sql --memory 64M\n"
                     "--key wikidata --reverse --duplicates=collapse --self-loops keep -q "
                     "--remove gone --order names --undirected --memory 64M "
                     "wikis/awiki/graph.prg wikis/bwiki/graph.prg\n");
}

Test(nightly_join, other_options_redo_only_their_step_and_are_never_mixed)
{
    run_ok("prgraph-nightly awiki,bwiki,cwiki job; mkdir job/gone; echo 'Q4 Q1' > job/gone/a");
    set_faults("");
    const char *removing = "PRGRAPH_CONVERT_OPTIONS='--remove gone --threads 1'";
    ASSERT_NIGHT(night(removing), 0, "published", "");
    cr_assert_str_eq(STATUS("r['edges']"), "56");
    ASSERT_NIGHT(night(removing), 0, "unchanged", "");
    run_ok("echo 'Q5 Q1' > job/gone/b");
    ASSERT_NIGHT(night(removing), 0, "published", "");
    cr_assert_str_eq(STATUS("r['edges']"), "55");
    ASSERT_NIGHT(night("PRGRAPH_CONVERT_OPTIONS='--key title'"), 0, "published", "");
    ASSERT_JOINED("P1 P2 P3");
    cr_assert_str_empty(fetched());

    const char *looping = "PRGRAPH_CONVERT_OPTIONS='--self-loops keep'";
    set_faults("/bwiki/ 1 status 403");
    ASSERT_NIGHT(night(looping), 1, "failed", "no graph of these options for bwiki");
    ASSERT_JOINED("P1 P2 P3");
    ASSERT_NIGHT(night(looping), 0, "published", "");
    cr_assert_str_eq(STATUS("r['edges']"), "60");
}

Test(nightly_join, each_wiki_has_its_own_age)
{
    const char *recent = run_ok("printf %%s $(date -u -d '-3 days' +%%Y%%m%%d)");
    add_wiki_dump("bwiki", recent, STAR(12));
    ASSERT_NIGHT(night("PRGRAPH_MAX_AGE_DAYS=9"), 1, "failed",
                 "awiki, cwiki; awiki: the published dump, of 20240501, is");
    ASSERT_JOINED("Q1 Q3 Q12");
    cr_assert_str_eq(FAILED, "awiki cwiki");
}

Test(nightly_join, mends_a_graph_that_is_deleted_or_damaged)
{
    run_ok("prgraph-nightly awiki,bwiki,cwiki job; rm job/graph.prg job/wikis/awiki/graph.prg;"
           "printf XX | dd of=job/wikis/cwiki/graph.prg bs=1 seek=60 conv=notrunc");
    set_faults("");
    ASSERT_NIGHT(night(""), 0, "published", "cwiki: converting again");
    ASSERT_JOINED("Q1 Q2 Q3");
    cr_assert_str_eq(fetched(), "awiki cwiki");
}

Test(nightly_join, a_dump_that_could_not_be_converted_stays_until_another_needs_the_room)
{
    ASSERT_NIGHT(night("PRGRAPH_MEMORY=1M"), 1, "failed", "prgraph-convert: the memory");
    cr_assert_str_eq(run_ok("ls job/dump | cut -d - -f 1 | uniq"), "cwiki\n");
    set_faults("");
    ASSERT_NIGHT(night(""), 0, "published", "");
    cr_assert_str_eq(fetched(), "awiki bwiki");
}

Test(nightly_join, a_mirror_that_is_down_is_not_asked_for_every_wiki)
{
    const char *many = "$(seq -s , -f w%gwiki 340)";
    set_faults("* 99999 status 503");
    ASSERT_NIGHT(night_of(many, "PRGRAPH_RETRY_SECONDS=0.3"), 1, "failed", "and 335 more");
    cr_assert_str_eq(run_ok("cut -d ' ' -f 1 requests | uniq | wc -l"), "8\n");
    cr_assert_str_eq(STATUS("len(r['failed_wikis'])"), "340");
    ASSERT_CONTAINS(STATUS("r['wikis']['w99wiki']['error']"), "the mirror seems to be down");
    ASSERT_CONTAINS(read_file("job/metrics.prom", NULL), "success{wiki=\"w1wiki+339\"} 0\n");

    set_faults("* 1 status 429 3600");
    ASSERT_NIGHT(night(""), 1, "failed", "the mirror has asked for a wait");
    cr_assert_str_eq(requested_ranges("."), "-");
}

Test(nightly_join, waits_in_full_for_one_wiki_only_and_still_tries_the_rest)
{
    set_faults("/[ab]wiki/*.gz 99999 status 503");
    ASSERT_NIGHT(night("PRGRAPH_RETRY_SECONDS=1"), 1, "failed", "");
    cr_assert_str_eq(FAILED, "awiki bwiki");
    ASSERT_CONTAINS(STATUS("r['wikis']['awiki']['error']"), "no progress in 1.0");
    cr_assert_null(strstr(STATUS("r['wikis']['bwiki']['error']"), "no progress in 1.0"));
}

Test(nightly_join, wrong_settings_end_the_run_at_once)
{
    ASSERT_NIGHT(night("PRGRAPH_SOURCE=xml"), 2, "failed", "Wikidata ids, which XML lacks");
    ASSERT_NIGHT(night_of("awiki,bwiki,awiki", ""), 2, "failed",
                 "awiki is in the list of wikis twice");
    const char *const options[] = {"--self-loops=some", "--format=none", "--revers", "--key"};
    for (size_t o = 0; o < PRG_COUNT_OF(options); o++)
        ASSERT_NIGHT(night(test_format("PRGRAPH_CONVERT_OPTIONS=%s", options[o])), 2, "failed",
                     "does not take PRGRAPH_CONVERT_OPTIONS");
    const char *const lists[] = {"awiki,", ",awiki", "awiki,,bwiki", "awiki,../bwiki"};
    for (size_t l = 0; l < PRG_COUNT_OF(lists); l++)
        ASSERT_EXITS(night_of(lists[l], ""), 2, "usage:");
    cr_assert_str_empty(read_file("requests", NULL));

    ASSERT_NIGHT(night("PRGRAPH_CONVERT_OPTIONS=--namespaces=all"), 2, "failed", "--namespaces");
    cr_assert_null(strstr(fetched(), "bwiki"));
}

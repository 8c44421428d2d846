/* prgraph-nightly and one wiki: its Wikidata ids, and the options that shape its ranks. */
#include "input/wiki/dumps.h"
#include "nightly/rig.h"

MIRROR_SUITE(nightly_ids);

#define HAS_IDS(answer)                                                                            \
    cr_assert_str_eq(json_query("job/current/record.json", "r['ids'] == 20"), answer)
#define STARTED(answer)                                                                            \
    cr_assert_str_eq(json_query("job/current/run.json", "r.get('start_matched')"), answer)

static void unlist_ids(const char *date)
{
    run_ok("sed -i /page_props/d mirror/testwiki/%s/*sums.txt", date);
}

Test(nightly_ids, ranks_get_their_ids_once_the_dump_lists_them)
{
    add_dump("20240501", STAR(1));
    unlist_ids("20240501");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    cr_assert_str_eq(STATUS("r['warnings']"), "[]");
    HAS_IDS("False");
    ASSERT_NIGHT(nightly("", ""), 0, "unchanged", "");

    add_dump("20240501", STAR(1));
    set_faults("");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    HAS_IDS("True");
    cr_assert_str_eq(run_ok("grep -o '[a-z_]*.sql.gz' requests"), "page_props.sql.gz\n");

    add_dump("20240601", STAR(2));
    unlist_ids("20240601");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "has no Wikidata ids, unlike that of 20240501");
    ASSERT_PUBLISHED("20240601 P2");
}

Test(nightly_ids, a_mirror_may_list_the_table_and_not_have_it)
{
    add_dump("20240501", STAR(1));
    run_ok("mv mirror/*/*/*page_props* .");
    ASSERT_NIGHT(nightly("", ""), 0, "published",
                 "is taken without Wikidata ids: the mirror lacks");
    ASSERT_NIGHT(nightly("", ""), 0, "unchanged", "is taken without Wikidata ids");
    HAS_IDS("False");
    ASSERT_NIGHT(nightly("mv *page_props* mirror/*/20240501;", ""), 0, "published", "");
    ASSERT_NIGHT(nightly("rm -r job/dump mirror/*/*/*page_props*;", ""), 0, "unchanged", "");
    HAS_IDS("True");
}

Test(nightly_ids, options_that_use_ids_wait_for_them_and_guard_them)
{
    const char *fields = "--fields wikidata,score";
    add_dump("20240501", STAR(1));
    add_dump("20240601", STAR(2));
    unlist_ids("20240601");
    ASSERT_NIGHT(nightly("", fields), 0, "published", "lacks the page_props table");
    cr_assert_str_eq(run_ok("sed -n 2p job/current/ranks.tsv | cut -f 1"), "Q1\n");

    write_tables(STAR(2));
    run_ok("sed -i 's/,(11,.*;/;/' page_props.sql");
    pack_dump("20240601");
    ASSERT_NIGHT(nightly("", fields), 3, "refused", "10 Wikidata ids, 50.0% fewer than the 20");
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
}

Test(nightly_ids, starts_only_from_ranks_that_have_every_name_and_score)
{
    add_dump("20240501", STAR(1));
    run_ok("mkdir job; echo P3 > job/few");
    const char *const cases[][2] = {{"--fields title,score", "None"},
                                    {"--fields name,importance", "None"},
                                    {"--only few", "None"},
                                    {"--fields place,score,url,name --sort name", "20"},
                                    {"--fields wikidata,name,score --output-format jsonl", "20"},
                                    {"--output-format csv --raw-names", "20"}};
    ASSERT_NIGHT(nightly("", ""), 0, "published", "");
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        ASSERT_NIGHT(nightly("", cases[c][0]), 0, "published", "");
        STARTED("20");
        ASSERT_NIGHT(nightly("", ""), 0, "published", "");
        STARTED(cases[c][1]);
        cr_assert_str_eq(STATUS("r['warnings']"), "[]", "after %s", cases[c][0]);
    }
    ASSERT_NIGHT(nightly("PRGRAPH_CONVERT_OPTIONS='--key wikidata'", ""), 0, "published", "");
    STARTED("None");
}

Test(nightly_ids, notices_a_change_to_the_list_of_nodes_to_write)
{
    add_dump("20240501", STAR(1));
    run_ok("mkdir job; echo P3 > job/few");
    ASSERT_NIGHT(nightly("", "--only few"), 0, "published", "");
    ASSERT_NIGHT(nightly("", "--only few"), 0, "unchanged", "");
    ASSERT_NIGHT(nightly("echo P4 > job/few;", "--only few"), 0, "published", "");
    cr_assert_str_eq(run_ok("cut -f 1 job/current/ranks.tsv"), "P4\n");
}

Test(nightly_ids, notices_a_change_below_a_directory_that_the_options_name)
{
    add_dump("20240501", STAR(1));
    run_ok("mkdir -p job/gone/deep; echo P2 P1 > job/gone/deep/a; echo P3 P1 > job/last");
    const char *options = "PRGRAPH_CONVERT_OPTIONS='--remove=gone --remove last --temp-dir .'";
    const char *const cases[][3] = {{"true", "published", "17"},
                                    {"touch gone/deep/a; echo > gone/_log", "unchanged", "17"},
                                    {"echo P4 P1 >> gone/deep/a", "published", "16"},
                                    {"echo P5 P1 > gone/b", "published", "15"},
                                    {"rm gone/b", "published", "16"},
                                    {"echo P6 P1 >> last", "published", "15"}};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        run_ok("cd job; %s", cases[c][0]);
        ASSERT_NIGHT(nightly(options, ""), 0, cases[c][1], "");
        cr_assert_str_eq(STATUS("r['edges']"), cases[c][2]);
    }
    const char *piped = "PRGRAPH_CONVERT_OPTIONS='--remove -'";
    ASSERT_NIGHT(nightly(test_format("echo P2 P1 | %s", piped), ""), 0, "published", "");
    ASSERT_NIGHT(nightly(test_format("echo P3 P1 | %s", piped), ""), 0, "published", "");
}

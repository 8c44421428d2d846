#include "input/wiki/xml/exports.h"
#include "input/wiki/xml/revision.h"
#include "support/inject.h"

#include <time.h>

SCRATCH_SUITE(xml_newest);

static char *article(const char *title, unsigned id, unsigned revision_id, unsigned year,
                     const char *wikitext)
{
    return xml_page(title, 0, id, xml_revision(revision_id, year, wikitext));
}

static char *redirect(const char *title, unsigned id, unsigned year, const char *target)
{
    return xml_page(title, 0, id,
                    test_format("<redirect title='%s'/>%s", target, xml_revision(year, year, "")));
}

static char *elm_and_fir(void)
{
    return test_format("%s%s", article("Elm", 2, 2, 2000, ""), article("Fir", 3, 3, 2000, ""));
}

static converted convert_pages(const char *pages)
{
    write_export("dump.xml", "", test_format("%s%s", elm_and_fir(), pages));
    return convert_dump("dump.xml", NULL);
}

/* Converts two exports, each with Elm and Fir, in both orders. */
static converted convert_two(const char *pages, const char *other_pages)
{
    const prg_convert_options options = {sizeof options, .duplicates = PRG_DUPLICATES_SUM};
    write_export("1.xml", "", test_format("%s%s", elm_and_fir(), pages));
    write_export("2.xml", "", test_format("%s%s", elm_and_fir(), other_pages));
    converted graph = convert_dump("{1,2}.xml", &options);
    converted reversed = convert_dump("{2,1}.xml", &options);
    cr_assert_eq(graph.status, PRG_OK, "%s", graph.message);
    cr_assert_str_eq(reversed.nodes, graph.nodes);
    cr_assert_str_eq(reversed.edges, graph.edges);
    return graph;
}

static uint64_t seconds_in(const char *timestamp)
{
    return prg_parse_timestamp(timestamp, strlen(timestamp));
}

Test(xml_newest, timestamps_agree_with_the_c_library)
{
    uint64_t epoch = seconds_in("1970-01-01T00:00:00Z");
    uint64_t state = 1;
    for (int trial = 0; trial < 2000; trial++) {
        time_t time = (time_t)random_below(&state, UINT64_C(1) << 33);
        struct tm fields;
        char text[32];
        (void)strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&time, &fields));
        cr_assert_eq(seconds_in(text) - epoch, (uint64_t)time, "%s", text);
    }
    const char *const same[] = {"20240501000000",         "2024-05-01",
                                "2024-05-01 00:00:00",    "2024-05-01T00:00:00.250Z",
                                "2024-05-01T02:00+02:00", "2024-04-30T18:30:00-0530"};
    for (size_t i = 0; i < PRG_COUNT_OF(same); i++)
        cr_expect_eq(seconds_in(same[i]), seconds_in("2024-05-01T00:00:00Z"), "%s", same[i]);
    const char *const bad[] = {"", "today", "2024-13-01", "2024-05-01T", "2024-05-01T00:00:00Zx"};
    for (size_t i = 0; i < PRG_COUNT_OF(bad); i++)
        cr_expect_eq(seconds_in(bad[i]), 0, "%s", bad[i]);
}

Test(xml_newest, the_newer_revision_counts_in_any_order_and_any_number_of_elements)
{
    /* The id and the year of the older revision, and then of the newer. */
    const unsigned cases[][4] = {{4, 2020, 9, 2021}, {9, 2020, 4, 2021}, {4, 2020, 10, 2020},
                                 {4, 0, 9, 0},       {0, 2020, 0, 2021}, {9, 0, 4, 2020}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases) * 2; i++) {
        const unsigned *c = cases[i / 2];
        const char *revisions[] = {xml_revision(c[0], c[1], "[[Elm]] [[#Top]]"),
                                   xml_revision(c[2], c[3], "[[Fir]]")};
        const char *first = revisions[i % 2];
        const char *second = revisions[1 - i % 2];
        converted graph = convert_pages(xml_page("Oak", 0, 1, test_format("%s%s", first, second)));
        ASSERT_GRAPH(graph, "Elm Fir Oak", "Oak>Fir");
        graph = convert_pages(
            test_format("%s%s", xml_page("Oak", 0, 1, first), xml_page("Oak", 0, 1, second)));
        ASSERT_GRAPH(graph, "Elm Fir Oak", "Oak>Fir");
        ASSERT_COUNT(graph, "links", 1);
        ASSERT_COUNT(graph, "repeated_titles", 1);
    }
    cr_assert_str_eq(graph_warnings(), "");
}

Test(xml_newest, a_timestamp_may_follow_the_text)
{
    const char *late = "<revision><text>[[%s]]</text><timestamp>%s</timestamp></revision>";
    converted graph = convert_pages(xml_page(
        "Oak", 0, 1,
        test_format("%s%s%s", test_format(late, "Elm", "2020-01-01"),
                    test_format(late, "Fir", " 2022-01-01\n"), test_format(late, "Elm", "soon"))));
    ASSERT_GRAPH(graph, "Elm Fir Oak", "Oak>Fir");
    cr_assert_str_eq(graph.properties, "date=2022-01-01 ");
    ASSERT_CONTAINS(test_notices(), "1 of the pages have a <timestamp> that is not like");
}

Test(xml_newest, only_the_newest_text_must_fit)
{
    const char *filler = repeated("x", 3 * PRG_MIB);
    converted graph = convert_pages(
        xml_page("Oak", 0, 1,
                 test_format("%s%s%s%s", xml_revision(1, 2019, repeated(filler, 2)),
                             xml_revision(2, 2020, test_format("[[Elm]]%s", filler)),
                             xml_revision(4, 2022, test_format("[[Fir]]%s[[Oak]]", filler)),
                             xml_revision(3, 2021, test_format("[[Elm]]%s", filler)))));
    ASSERT_GRAPH(graph, "Elm Fir Oak", "Oak>Fir");
    ASSERT_COUNT(graph, "links", 2);
}

Test(xml_newest, overlapping_exports_merge_and_a_copy_counts_once)
{
    const char *oak = article("Oak", 1, 9, 2020, "[[Elm]] [[Elm]] [[Ash]]");
    converted graph = convert_two(oak, test_format("%s%s", oak, article("Ash", 4, 5, 2020, "")));
    ASSERT_GRAPH(graph, "Ash Elm Fir Oak", "Oak>Ash>1 Oak>Elm>2");
    ASSERT_COUNT(graph, "repeated_titles", 3);
    cr_assert_str_eq(graph_warnings(), "");
}

Test(xml_newest, the_newest_element_says_what_is_a_redirect_and_gives_the_id)
{
    converted graph = convert_two(
        test_format("%s%s", article("Oak", 1, 9, 2020, "[[Elm]]"), redirect("Ash", 7, 2020, "Elm")),
        test_format("%s%s", redirect("Oak", 1, 2021, "Fir"),
                    article("Ash", 4, 0, 2021, "[[Oak]]")));
    ASSERT_GRAPH(graph, "Ash Elm Fir", "Ash>Fir>1");
    cr_assert_str_eq(values_in_brief("page_id"), "Ash=4 Elm=2 Fir=3");
}

Test(xml_newest, elements_that_cannot_be_ordered_are_merged_with_a_warning)
{
    converted graph =
        convert_two(article("Oak", 0, 0, 0, "[[Elm]]"), article("Oak", 0, 0, 0, "[[Fir]]"));
    ASSERT_GRAPH(graph, "Elm Fir Oak", "Oak>Elm>1 Oak>Fir>1");
    ASSERT_CONTAINS(graph_warnings(), "more than one page has the title \"Oak\"");
    cr_assert_str_eq(values_in_brief("page_id"), "Elm=2 Fir=3 Oak=");
}

Test(xml_newest, a_renamed_page_has_only_its_new_title)
{
    const char *old = article("Oak", 1, 5, 2020, "[[Elm]]");
    converted graph = convert_two(old, article("Ash", 1, 6, 2021, "[[Fir]]"));
    ASSERT_GRAPH(graph, "Ash Elm Fir", "Ash>Fir>1");
    ASSERT_COUNT(graph, "renamed_pages", 1);

    graph = convert_two(old, xml_page("User:Me/Oak", 2, 1, xml_revision(6, 2021, "[[Fir]]")));
    ASSERT_GRAPH(graph, "Elm Fir", "");

    /* A page that was restored under the old title keeps its old revision. */
    graph = convert_two(old, test_format("%s%s", article("Ash", 1, 6, 2021, ""),
                                         article("Oak", 8, 4, 2010, "[[Ash]]")));
    ASSERT_GRAPH(graph, "Ash Elm Fir Oak", "Oak>Ash>1");
}

Test(xml_newest, pages_that_only_share_an_id_are_all_kept)
{
    const char *oak = article("Oak", 1, 5, 2020, "");
    const char *newer = article("Ash", 1, 6, 2021, "");
    const char *const cases[][2] = {
        {oak, article("Ash", 1, 6, 2020, "")},
        {oak, article("Ash", 1, 5, 2021, "")},
        {article("Oak", 1, 5, 0, ""), newer},
        {test_format("%s%s", oak, newer), oak},
        {article("Oak", 0, 5, 2020, ""), article("Ash", 0, 6, 2021, "")},
        /* Another id shows that the ids mean nothing. */
        {oak, test_format("%s%s", newer, xml_page("Talk:Elm", 1, 2, ""))}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        converted graph = convert_two(cases[i][0], cases[i][1]);
        ASSERT_GRAPH(graph, "Ash Elm Fir Oak", "");
    }
    ASSERT_CONTAINS(test_notices(), "is also another page's, so pages are told apart by");
}

static char *deleted(const char *title, unsigned id, unsigned year)
{
    return xml_page(title, 0, id,
                    test_format("<revision><id>%u</id><timestamp>%u-01-01T00:00:00Z</timestamp>"
                                "<text bytes='20' deleted='deleted'/></revision>",
                                year, year));
}

Test(xml_newest, a_deleted_text_has_no_links_unless_a_copy_has_them)
{
    converted graph = convert_two(deleted("Oak", 1, 2021),
                                  test_format("%s%s", article("Oak", 1, 9, 2020, "[[Elm]]"),
                                              article("Ash", 4, 4, 2020, "[[Oak]]")));
    ASSERT_GRAPH(graph, "Ash Elm Fir Oak", "Ash>Oak>1");
    ASSERT_CONTAINS(test_notices(), "the text of 1 of the articles is marked deleted");
    cr_assert_str_eq(graph_warnings(), "");
    graph = convert_two(deleted("Oak", 1, 2021), article("Oak", 1, 2021, 2021, "[[Elm]]"));
    ASSERT_GRAPH(graph, "Elm Fir Oak", "Oak>Elm>1");
}

Test(xml_newest, mostly_deleted_texts_get_a_warning_and_only_deleted_ones_are_refused)
{
    const char *pages = test_format("%s%s", deleted("Oak", 1, 2020), deleted("Elm", 2, 2020));
    write_export("dump.xml", "", pages);
    ASSERT_BAD_INPUT("dump.xml",
                     "dump.xml: no page has any wikitext: every <text> is marked deleted");
    write_export("dump.xml", "", test_format("%s%s", pages, article("Fir", 3, 3, 2020, "x")));
    cr_assert_eq(convert_dump("dump.xml", NULL).status, PRG_OK);
    ASSERT_CONTAINS(graph_warnings(), "the text of 2 of the articles is marked deleted");
}

Test(xml_newest, a_failure_while_merging_exports_ends_in_an_error)
{
    convert_two(article("Oak", 1, 5, 2020, "[[Elm]]"), article("Ash", 1, 6, 2021, "[[Fir]]"));
    for (unsigned nth = 0;; nth++) {
        prg_job *job = test_job(64, 1);
        job->tuning.spill_all = true;
        injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(READ) | FAULT(WRITE), nth);
        prg_status status = convert_files(job, "?.xml", NULL, NULL);
        end_job(job);
        cr_assert_eq(status != PRG_OK, has_fired(faults), "call %u: %s", nth, err.message);
        if (status == PRG_OK)
            return;
    }
}

/* A made-up wiki whose pages are edited and renamed, and which is exported at intervals. */
#define PAGES 60
#define EXPORTS 4

typedef struct {
    unsigned title;
    unsigned link;
    unsigned revision;
} page_state;

Test(xml_newest, random_histories_end_in_their_last_state)
{
    for (uint64_t seed = 0; seed < seed_count(6); seed++) {
        uint64_t state = seed;
        page_state pages[PAGES];
        unsigned titles = 0;
        unsigned clock = 1000;
        for (unsigned p = 0; p < PAGES; p++)
            pages[p] = (page_state){titles++, p / 2, clock++};
        for (unsigned e = 0; e < EXPORTS; e++) {
            const char *text = "";
            for (unsigned p = 0; p < PAGES; p++) {
                if (e > 0 && random_below(&state, 3) == 0)
                    continue;
                if (random_below(&state, 4) == 0)
                    pages[p] = (page_state){titles++, pages[p].link, clock++};
                for (uint64_t edits = random_below(&state, 3);; edits--) {
                    const char *element =
                        article(test_format("T%u", pages[p].title), p + 1, pages[p].revision,
                                pages[p].revision, test_format("[[T%u]]", pages[p].link));
                    bool in_front = random_below(&state, 2);
                    text =
                        test_format("%s%s", in_front ? element : text, in_front ? text : element);
                    if (edits == 0)
                        break;
                    pages[p].link = (unsigned)random_below(&state, titles);
                    pages[p].revision = clock++;
                }
            }
            write_export(test_format("%u.xml", e), "", text);
        }
        const char *last = "";
        for (unsigned p = 0; p < PAGES; p++)
            last = test_format("%s%s", last,
                               article(test_format("T%u", pages[p].title), p + 1, 0, 0,
                                       test_format("[[T%u]]", pages[p].link)));
        write_export("last.xml", "", last);
        converted expected = convert_dump("last.xml", NULL);
        const char *expected_ids = values_in_brief("page_id");
        converted graph = convert_dump("{2,0,3,1}.xml", NULL);
        cr_assert_str_eq(graph.edges, expected.edges, "seed %zu", seed);
        cr_assert_str_eq(values_in_brief("page_id"), expected_ids, "seed %zu", seed);
        ASSERT_COUNT(graph, "links", PAGES);
    }
}

Test(xml_newest, a_renaming_needs_revision_ids_and_many_are_doubted)
{
    converted graph =
        convert_two(article("Oak", 1, 0, 2020, "[[Elm]]"), article("Ash", 1, 0, 2021, ""));
    ASSERT_GRAPH(graph, "Ash Elm Fir Oak", "Oak>Elm>1");

    graph = convert_two(
        test_format("%s%s", article("Oak", 1, 1, 2020, ""), article("Yew", 12, 2, 2020, "")),
        test_format("%s%s", article("Ash", 1, 3, 2021, ""), article("Bay", 12, 4, 2021, "")));
    ASSERT_CONTAINS(graph.properties, "left out 2 of the <page> elements");
}

#include "input/wiki/dumps.h"

SCRATCH_SUITE(wiki_namespaces);

static converted convert_wiki(const char *namespaces, const char *pages, const char *redirects,
                              const char *links)
{
    write_table("page", PAGE_COLUMNS, pages);
    write_table("redirect", REDIRECT_COLUMNS, redirects);
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, links);
    prg_convert_options options = {.size = sizeof options, .namespaces = namespaces};
    return convert_dump("*.sql", &options);
}

Test(wiki_namespaces, chosen_namespaces_get_their_prefixes)
{
    converted graph =
        convert_wiki("130, 14,0,3,14",
                     "(1,0,'A',0),(2,14,'A',0),(3,3,'A',0),(4,130,'A',0),(5,2,'A',0),(6,0,'R',1)",
                     "(6,130,'A','')", "(1,14,'A'),(2,3,'A'),(3,0,'R'),(4,2,'A'),(5,0,'A')");
    ASSERT_GRAPH(graph, "A Category:A User_talk:A ns130:A",
                 "A>Category:A Category:A>User_talk:A User_talk:A>ns130:A");
    ASSERT_COUNT(graph, "links_to_other_namespaces", 1);
    ASSERT_COUNT(graph, "links_from_other_namespaces", 1);
}

Test(wiki_namespaces, namespace_0_may_be_left_out_and_media_is_not_user)
{
    converted graph = convert_wiki("2", "(1,0,'A',0),(2,2,'B',0),(3,2,'C',0)", "",
                                   "(2,0,'A'),(2,-2,'C'),(3,2,'B')");
    ASSERT_GRAPH(graph, "User:B User:C", "User:C>User:B");
}

Test(wiki_namespaces, a_title_that_looks_prefixed_stays_a_page_of_its_own)
{
    const char *pages = "(1,0,'Category:X',0),(2,14,'X',0),(3,0,'A',0),(4,0,'B',0)";
    const char *links = "(3,0,'Category:X'),(4,14,'X')";
    converted graph = convert_wiki("0,14", pages, "", links);
    ASSERT_GRAPH(graph, ":Category:X A B Category:X", "A>:Category:X B>Category:X");
    graph = convert_wiki(NULL, pages, "", links);
    ASSERT_GRAPH(graph, "A B Category:X", "A>Category:X");
}

Test(wiki_namespaces, the_limit_on_a_title_includes_its_prefix)
{
    const char *title = repeated("x", 1020);
    converted graph = convert_wiki("0,14", "(1,0,'A',0)", "", test_format("(1,14,'%s')", title));
    ASSERT_COUNT(graph, "links_to_missing_pages", 1);
    graph = convert_wiki("0,14", test_format("(1,14,'%s',0)", title), "", "");
    ASSERT_CONTAINS(graph.message, "is longer than the limit of 1024 bytes");
}

Test(wiki_namespaces, a_bad_list_is_a_usage_error)
{
    const char *many = "0";
    for (int number = 1; number <= 64; number++)
        many = test_format("%s,%d", many, number);
    const char *const cases[][2] = {{"", "\"\" is not"},
                                    {"0,", "\"\" is not"},
                                    {"0,-1", "\"-1\" is not"},
                                    {"Category,0", "\"Category\" is not"},
                                    {"0 14", "\"0 14\" is not"},
                                    {"4294967296", "\"4294967296\" is not"},
                                    {many, "the limit is 64 namespaces"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        converted graph = convert_wiki(cases[i][0], "(1,0,'A',0)", "", "");
        cr_assert_eq(graph.status, PRG_ERR_USAGE, "%s", cases[i][0]);
        ASSERT_CONTAINS(graph.message, cases[i][1]);
    }
}

/* `census` has pairs of a namespace and how many pages it has, and ends with -1. */
static converted convert_census(const char *namespaces, const int *census)
{
    const char *pages = "(0,100,'Redirect',1)";
    for (int id = 1; census[0] >= 0; census += 2)
        for (int page = 0; page < census[1]; page++, id++)
            pages = test_format("%s,(%d,%d,'P%d',0)", pages, id, census[0], id);
    return convert_wiki(namespaces, pages, "", "");
}

Test(wiki_namespaces, an_ordinary_wiki_or_a_chosen_list_gets_no_notice)
{
    convert_census(NULL, (int[]){0,  10, 1,  30, 2,  40,  3, 50,  4,  20, 6,
                                 45, 10, 50, 14, 30, 100, 2, 828, 30, -1});
    convert_census("0", (int[]){0, 2, 104, 30, -1});
    cr_assert_null(strstr(test_notices(), "namespace"), "%s", test_notices());
}

Test(wiki_namespaces, content_elsewhere_gets_a_notice)
{
    convert_census(NULL, (int[]){0, 10, 2, 50, 104, 30, 105, 9, 3000, 1, -1});
    ASSERT_CONTAINS(test_notices(),
                    "page.sql: much of this wiki's content lies in other namespaces than 0: "
                    "namespace 104 has 30 pages, 3000 has 1; to rank them, give --namespaces "
                    "0,104,3000");
    convert_census(NULL, (int[]){0, 2, 6, 50, 14, 10, -1});
    ASSERT_CONTAINS(test_notices(), "namespace 6 (\"File\") has 50 pages; to rank them, give "
                                    "--namespaces 0,6");
}

Test(wiki_namespaces, a_wiki_without_articles_is_told_where_its_pages_are)
{
    ASSERT_CONTAINS(convert_census(NULL, (int[]){2, 9, 3000, 1, -1}).message,
                    "but namespace 3000 has 1 page; to rank them, give --namespaces 3000");
    ASSERT_CONTAINS(convert_census("14,100", (int[]){0, 3, 12, 2, -1}).message,
                    "(a page of namespace 14 or 100 that is no redirect), but namespace 0 has 3 "
                    "pages, 12 (\"Help\") has 2; to rank them, give --namespaces 0,12");
}

Test(wiki_namespaces, the_sample_wikipedias_get_no_notice)
{
    const char *const samples[] = {"chwiki-20240501/*.gz", "crwiki-20160111/*.gz",
                                   "ltgwiki-2017/*.xml*", "excerpts/aawiki-*-current.xml.bz2"};
    for (size_t i = 0; i < PRG_COUNT_OF(samples); i++) {
        prg_job *job = test_job(64, 1);
        ASSERT_OK(
            convert_files(job, public_data(test_format("wikipedia/%s", samples[i])), NULL, NULL));
        end_job(job);
        cr_assert_null(strstr(test_notices(), "namespace"), "%s", test_notices());
    }
}

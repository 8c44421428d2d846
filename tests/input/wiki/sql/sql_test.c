#include "input/wiki/dumps.h"
#include "support/programs.h"

SCRATCH_SUITE(wiki_sql);

static converted convert_titled(const char *pages, const char *redirects, const char *links)
{
    write_table("page", PAGE_COLUMNS, pages);
    write_table("redirect", REDIRECT_COLUMNS, redirects);
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, links);
    return convert_dump("*.sql", NULL);
}

/* A links to B, in today's layout. Tests then replace one file. */
static void write_small_wiki(void)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0),(2,0,'B',0),(3,0,'C',0)");
    write_table("redirect", REDIRECT_COLUMNS, "");
    write_table("linktarget", TARGET_COLUMNS, "(3,0,'B'),(2,0,'C')");
    write_table("pagelinks", LINK_BY_ID_COLUMNS, "(1,0,3)");
}

static void assert_small_wiki(const char *pattern)
{
    converted graph = convert_dump(pattern, NULL);
    ASSERT_GRAPH(graph, "A B C", "A>B");
}

/* The graph's rules. */

Test(wiki_sql, nodes_are_the_articles)
{
    converted graph =
        convert_titled("(1,0,'B',0),(2,0,'A',0),(3,1,'Talk',0),(4,0,'Short',1)", "", "");
    ASSERT_GRAPH(graph, "A B", "");
    ASSERT_COUNT(graph, "articles", 2);
    ASSERT_COUNT(graph, "redirects", 1);
}

Test(wiki_sql, a_chain_of_redirects_is_followed_to_its_end)
{
    converted graph =
        convert_titled("(1,0,'A',0),(2,0,'End',0),(3,0,'R',1),(4,0,'Q',1),(5,0,'S',1)",
                       "(3,0,'Q',''),(4,0,'S',NULL),(5,0,'End','')", "(1,0,'R')");
    ASSERT_GRAPH(graph, "A End", "A>End");
    ASSERT_COUNT(graph, "redirects_followed", 1);
}

Test(wiki_sql, redirects_that_loop_lead_nowhere)
{
    converted graph =
        convert_titled("(1,0,'A',0),(2,0,'Self',1),(3,0,'X',1),(4,0,'Y',1),(5,0,'In',1)",
                       "(2,0,'Self',''),(3,0,'Y',''),(4,0,'X',''),(5,0,'X','')",
                       "(1,0,'Self'),(1,0,'X'),(1,0,'In')");
    ASSERT_GRAPH(graph, "A", "");
    ASSERT_COUNT(graph, "links_to_redirect_loops", 3);
}

Test(wiki_sql, redirects_that_leave_lead_nowhere)
{
    converted graph = convert_titled("(1,0,'A',0),(2,0,'B',0),(3,0,'Abroad',1),(4,0,'Talk',1)",
                                     "(3,0,'B','de'),(4,1,'B','')", "(1,0,'Abroad'),(1,0,'Talk')");
    ASSERT_GRAPH(graph, "A B", "");
    ASSERT_COUNT(graph, "links_to_outward_redirects", 2);
}

Test(wiki_sql, redirects_without_a_row_or_a_target_lead_nowhere)
{
    converted graph = convert_titled("(1,0,'A',0),(2,0,'No_row',1),(3,0,'Red',1),(4,0,'Via',1)",
                                     "(3,0,'Missing',''),(4,0,'No_row','')",
                                     "(1,0,'No_row'),(1,0,'Red'),(1,0,'Via')");
    ASSERT_GRAPH(graph, "A", "");
    ASSERT_COUNT(graph, "links_to_broken_redirects", 3);
}

Test(wiki_sql, the_page_table_says_what_is_a_redirect)
{
    converted graph = convert_titled("(1,0,'A',0),(2,0,'B',0),(3,0,'C',0)",
                                     "(2,0,'C',''),(99,0,'C','')", "(1,0,'B')");
    ASSERT_GRAPH(graph, "A B C", "A>B");
}

Test(wiki_sql, only_articles_are_sources)
{
    converted graph =
        convert_titled("(1,0,'A',0),(2,0,'R',1),(3,4,'Project',0)", "(2,0,'A','')",
                       "(2,0,'A'),(3,0,'A'),(3,0,'Red'),(7,0,'A'),(8,0,'A'),(9,1,'A')");
    ASSERT_GRAPH(graph, "A", "");
    ASSERT_COUNT(graph, "links", 6);
    ASSERT_COUNT(graph, "links_from_redirects", 1);
    ASSERT_COUNT(graph, "links_from_other_namespaces", 2);
    ASSERT_COUNT(graph, "links_from_unknown_ids", 3);
}

Test(wiki_sql, titles_match_by_namespace_and_bytes)
{
    converted graph = convert_titled("(1,0,'A',0),(2,0,'Bee',0)", "",
                                     "(1,1,'Bee'),(1,-1,'Bee'),(1,0,'bee'),(1,0,'Be'),(1,0,''),"
                                     "(1,0,'Bee\\0')");
    ASSERT_GRAPH(graph, "A Bee", "");
    ASSERT_COUNT(graph, "links_to_other_namespaces", 2);
    ASSERT_COUNT(graph, "links_to_missing_pages", 4);
}

Test(wiki_sql, self_links_and_duplicates_go_after_resolving)
{
    converted graph = convert_titled("(1,0,'A',0),(2,0,'B',0),(3,0,'To_A',1),(4,0,'To_B',1)",
                                     "(3,0,'A',''),(4,0,'B','')",
                                     "(1,0,'A'),(1,0,'To_A'),(1,0,'B'),(1,0,'To_B')");
    ASSERT_GRAPH(graph, "A B", "A>B");
    ASSERT_COUNT(graph, "self_loops_dropped", 2);
    ASSERT_COUNT(graph, "duplicate_edges", 1);
}

Test(wiki_sql, pages_with_one_title_are_merged)
{
    converted graph = convert_titled("(1,0,'A',1),(2,0,'A',0),(3,0,'B',0),(4,0,'B',0)",
                                     "(1,0,'B','')", "(3,0,'A'),(2,0,'B')");
    ASSERT_GRAPH(graph, "A B", "A>B B>A");
    ASSERT_COUNT(graph, "repeated_titles", 2);
    ASSERT_CONTAINS(test_notices(), "more than one page has the title \"A\"");
}

/* Layouts. */

Test(wiki_sql, target_ids_are_not_page_ids)
{
    write_small_wiki();
    assert_small_wiki("*.sql");
    cr_assert_str_eq(test_notices(), "");
}

Test(wiki_sql, titles_win_over_target_ids)
{
    write_small_wiki();
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS " pl_from_namespace pl_target_id",
                "(1,0,'B',0,NULL),(1,0,'B',0,2)");
    assert_small_wiki("*.sql");
    ASSERT_CONTAINS(test_notices(), "linktarget.sql: skipped");
}

Test(wiki_sql, the_namespace_of_a_source_comes_from_its_page)
{
    write_small_wiki();
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS " pl_from_namespace", "(1,0,'B',2)");
    assert_small_wiki("{page,pagelinks,redirect}.sql");
}

Test(wiki_sql, columns_are_found_by_name)
{
    write_small_wiki();
    write_table("page", "page_title extra page_is_redirect page_namespace other page_id",
                "('A',1.2e-17,0,0,'x',1),('B',-3,0,0,NULL,2),('C',0.5,0,0,'(;''\\')',3)");
    write_table("redirect", "rd_title rd_namespace rd_from", "('B',0,9)");
    write_table("pagelinks", "pl_target_id pl_from_namespace pl_from", "(3,-1,1)");
    assert_small_wiki("*.sql");
}

Test(wiki_sql, large_and_stray_ids)
{
    write_small_wiki();
    write_table("page", PAGE_COLUMNS, "(18446744073709551615,0,'A',0),(0,0,'B',0),(1,0,'C',0)");
    write_table("linktarget", TARGET_COLUMNS, "(5000000000,0,'B'),(705032704,0,'C')");
    write_table("pagelinks", LINK_BY_ID_COLUMNS,
                "(18446744073709551615,0,5000000000),(1,0,5000000001),(4294967295,0,705032704)");
    converted graph = convert_dump("*.sql", NULL);
    ASSERT_GRAPH(graph, "A B C", "A>B");
    ASSERT_COUNT(graph, "links_to_unknown_ids", 1);
    ASSERT_COUNT(graph, "links_from_unknown_ids", 1);
}

Test(wiki_sql, tables_are_known_by_content_in_any_order)
{
    write_small_wiki();
    write_table("categorylinks", "cl_from cl_to", "(1,'not read");
    run_ok("gzip < pagelinks.sql > 1 && bzip2 < linktarget.sql > 2 && mv categorylinks.sql 3 && "
           "xz < page.sql > 4 && mv redirect.sql 5");
    assert_small_wiki("[1-5]");
    ASSERT_CONTAINS(test_notices(), "3: skipped: the categorylinks table is not needed");
}

Test(wiki_sql, tables_come_through_pipes)
{
    write_small_wiki();
    const char *edges =
        run_ok("prgraph-convert <(cat page.sql) <(gzip < pagelinks.sql) - "
               "redirect.sql -o g.prg < linktarget.sql && prgraph-info --edges g.prg");
    cr_assert_str_eq(edges, "A\tB\n");
}

/* Tokens. */

Test(wiki_sql, strings_hide_what_looks_like_syntax)
{
    converted graph = convert_titled(
        "(1,0,'A),(B',0),(2,0,'X\\');--_/*`',0),(3,0,'End\\\\',0),(4,0,'NULL',0)", "",
        "(1,0,'X'');--_/*`'),(2,0,'End\\\\'),(3,0,'NULL'),(4,0,_binary 'A),(B')");
    ASSERT_GRAPH(graph, "A),(B End\\ NULL X');--_/*`",
                 "A),(B>X');--_/*` End\\>NULL NULL>A),(B X');--_/*`>End\\");
}

Test(wiki_sql, escapes_and_bytes_that_are_not_utf8)
{
    converted graph =
        convert_titled("(1,0,'\\b\\r\\Z\\\"\\q\xE9',0),(2,0,'a\\tb\\nc',0)", "", "(1,0,'a\tb\nc')");
    ASSERT_GRAPH(graph, "\b\r\x1A\"q\xE9 a>b c", "\b\r\x1A\"q\xE9>a>b c");
}

Test(wiki_sql, comments_and_other_statements_are_skipped)
{
    write_small_wiki();
    write_text(
        "page.sql",
        "/*M!999999\\- enable the sandbox mode */ \n"
        "CREATE TABLE IF NOT EXISTS `page` (`page_id` int, `page_namespace` enum('a,`b`'),\n"
        "  `page_title` blob COMMENT 'it''s; )', `page_is_redirect` int);\r\n"
        "-- INSERT INTO `page` VALUES (7,0,'No',0); it's a comment\n"
        "/* INSERT INTO `page` VALUES (8,0,'No',0); ' */ LOCK TABLES `page` WRITE;\n"
        "SET @a = 'INSERT INTO `page` VALUES (9,0,\\'No\\',0);';\n"
        "insert ignore into page values\r\n( 1 , 0 , 'A' , 0 ) ,\r\n(2,0,'B',0)\r\n;\r\n"
        "INSERT INTO `page` (`page_id`, `page_namespace`, `page_title`, `page_is_redirect`)\n"
        "VALUES (3,0,'C',0);/*!40000 ALTER TABLE `page` ENABLE KEYS */;\n"
        "-- Dump completed");
    assert_small_wiki("*.sql");
    cr_assert_str_eq(test_notices(), "");
}

/* The wiki's name and the dump's date. */

Test(wiki_sql, the_wiki_and_the_date_are_recorded)
{
    write_small_wiki();
    cr_assert_str_eq(convert_dump("*.sql", NULL).properties, "wiki=testwiki date=2024-05-02 ");
    run_ok("for file in *.sql; do mv $file testwiki-20240501-$file; done");
    cr_assert_str_eq(convert_dump("*.sql", NULL).properties, "wiki=testwiki date=2024-05-01 ");
}

Test(wiki_sql, differing_dates_get_a_warning)
{
    write_small_wiki();
    run_ok("sed -i s/2024-05-02/2024-04-30/ redirect.sql");
    assert_small_wiki("*.sql");
    cr_assert_str_eq(test_notices(), "");
    run_ok("sed -i s/2024-05-02/2024-04-02/ page.sql");
    assert_small_wiki("*.sql");
    ASSERT_CONTAINS(test_notices(), "page.sql was dumped on 2024-04-02, but pagelinks.sql on 2024");

    run_ok(
        "mv page.sql testwiki-20240401-page.sql; mv redirect.sql testwiki-20240420-redirect.sql");
    assert_small_wiki("*.sql");
    ASSERT_CONTAINS(test_notices(), "is of 2024-04-01, but testwiki-20240420-redirect.sql is of");
}

Test(wiki_sql, a_missing_last_line_gets_a_warning)
{
    write_small_wiki();
    run_ok("sed -i '$d' pagelinks.sql");
    assert_small_wiki("*.sql");
    ASSERT_CONTAINS(test_notices(),
                    "pagelinks.sql: the closing line \"-- Dump completed\" is miss");
}

/* Bad input. The page table is read first, so its bad row shows that nothing was read. */

static void write_unreadable_wiki(void)
{
    write_small_wiki();
    write_table("page", PAGE_COLUMNS, "(bad)");
}

Test(wiki_sql, missing_tables_are_named_at_once)
{
    write_unreadable_wiki();
    run_ok("mv page.sql testwiki-20240501-page.sql");
    ASSERT_BAD_INPUT("*page*.sql",
                     "the redirect table is missing: add testwiki-20240501-redirect.sql.gz; "
                     "the linktarget table is missing: add testwiki-20240501-linktarget.sql.gz; "
                     "download from https://dumps.wikimedia.org/testwiki/20240501/");
}

Test(wiki_sql, a_table_given_twice_is_refused_at_once)
{
    write_unreadable_wiki();
    run_ok("cp redirect.sql copy.sql");
    ASSERT_BAD_INPUT("*.sql", "copy.sql and redirect.sql both hold the redirect table");
}

Test(wiki_sql, a_mix_of_wikis_is_refused_at_once)
{
    write_unreadable_wiki();
    run_ok("sed -i s/testwiki/dewiki/ redirect.sql");
    ASSERT_BAD_INPUT("*.sql", "is from testwiki, but redirect.sql is from dewiki");
}

Test(wiki_sql, other_input_and_weights_are_refused_at_once)
{
    write_unreadable_wiki();
    write_text("edges.txt", "a b\n");
    ASSERT_BAD_INPUT("*.{txt,sql}", "edges.txt: this is no SQL dump");
    prg_convert_options options = {.size = sizeof options, .weighted = true};
    ASSERT_CONTAINS(convert_dump("*.sql", &options).message, "leave out --weighted");
}

Test(wiki_sql, unknown_columns_are_refused_at_once)
{
    write_unreadable_wiki();
    write_table("pagelinks", "pl_from pl_to", "(1,2)");
    ASSERT_BAD_INPUT("*.sql", "pagelinks.sql: the pagelinks table has no column pl_target_id");
    write_text("pagelinks.sql", "INSERT INTO `pagelinks` VALUES (1,0,3);\n");
    ASSERT_BAD_INPUT("*.sql", "pagelinks.sql: no whole CREATE TABLE");
}

Test(wiki_sql, a_dump_cut_within_a_statement_is_an_error)
{
    write_small_wiki();
    const char *whole = sql_dump("page", PAGE_COLUMNS, "(1,0,'A',0),\n(2,0,'B\\')',0)");
    for (const char *cut = strstr(whole, "INSERT") + 1; cut[-1] != ';'; cut++) {
        write_bytes("page.sql", whole, (size_t)(cut - whole));
        ASSERT_BAD_INPUT("*.sql", "the dump ends in the middle of a statement");
    }
}

Test(wiki_sql, a_malformed_row_is_placed)
{
    write_small_wiki();
    const char *dump =
        sql_dump("page", PAGE_COLUMNS, test_format("%s(?)", repeated("(1,1,'A',0),\n", 50)));
    write_text("page.sql", dump);
    ASSERT_BAD_INPUT("*.sql",
                     test_format("page.sql: line 61: offset %td: ", strchr(dump, '?') - dump));
}

Test(wiki_sql, a_malformed_row_is_explained)
{
    const char *const cases[][2] = {
        {"(2,0,'B')", "a row has fewer values than the table's 4"},
        {"(2,0,'B',0,0)", "more values than the table's 4"},
        {"(-2,0,'B',0)", "expected an id for page_id, at \"-2,0,"},
        {"(18446744073709551616,0,'B',0)", "expected an id for page_id"},
        {"(2.5,0,'B',0)", "expected a comma or a parenthesis after page_id"},
        {"(2,NULL,'B',0)", "expected an integer for page_namespace"},
        {"(2,0,NULL,0)", "expected a string for page_title"},
        {"(2,0,'',0)", "is empty or holds a zero byte"},
        {"(2,0,'B\\0',0)", "is empty or holds a zero byte"},
        {"(2,0,'B',0)(3,0,'C',0)", "expected a comma or a semicolon after a row"},
        {",(2,0,'B',0)", "expected a row in parentheses"},
        {"(1,0,'B',0)", "the page table repeats an id in 1 of its rows"},
        {"(2,0,'B',0); INSERT INTO `text` VALUES (1)", "does not add whole rows to the page table"},
        {"(2,0,'B',0); INSERT INTO `page` SELECT 1", "does not add whole rows to the page table"},
        {"(2,0,'B',0); INSERT INTO `page` (`page_title`) VALUES ('C')", "does not add whole rows"},
    };
    write_small_wiki();
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        write_table("page", PAGE_COLUMNS, test_format("(1,0,'A',0),\n\n%s", cases[i][0]));
        prg_job *job = i % 2 ? cramped_job() : test_job(64, 1);
        ASSERT_FAILS(convert_files(job, "*.sql", NULL, NULL), PRG_ERR_INPUT, cases[i][1]);
        end_job(job);
    }
}

Test(wiki_sql, a_repeated_target_id_is_an_error)
{
    write_small_wiki();
    write_table("linktarget", TARGET_COLUMNS, "(3,0,'B'),(9,0,'A'),(9,0,'C')");
    ASSERT_BAD_INPUT("*.sql", "the linktarget table repeats an id");
}

Test(wiki_sql, titles_have_a_limit)
{
    const char *const units[] = {"x", "\\'"};
    for (size_t i = 0; i < PRG_COUNT_OF(units); i++) {
        char *longest = repeated(units[i], 1024);
        converted graph = convert_titled(test_format("(1,0,'A',0),(2,0,'%s',0)", longest), "",
                                         test_format("(1,0,'%s')", longest));
        cr_assert_eq(graph.summary.edges, 1, "%s", graph.message);
        graph = convert_titled(test_format("(2,0,'%sx',0)", longest), "", "");
        ASSERT_CONTAINS(graph.message, "page_title is longer than the limit of 1024 bytes");
    }
}

Test(wiki_sql, a_string_that_never_closes_is_an_error)
{
    converted graph = convert_titled(test_format("(1,0,'%s", repeated("x", PRG_MIB)), "", "");
    ASSERT_CONTAINS(graph.message, "page.sql: line 11: this row is longer than the limit");
}

Test(wiki_sql, a_wiki_without_articles_is_an_error)
{
    ASSERT_CONTAINS(convert_titled("(1,2,'User',0)", "", "").message, "the dump has no article");
}

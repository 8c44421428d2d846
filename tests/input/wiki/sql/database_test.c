/* Dumps that hold several tables, as mysqldump writes them for a wiki's whole database. */
#include "input/wiki/xml/exports.h"
#include "support/inject.h"
#include "support/programs.h"

#include <unistd.h>

SCRATCH_SUITE(wiki_database);
SCRATCH_SUITE(wiki_database_property);

#define OPENING "-- MariaDB dump 10.19\n-- Host: localhost    Database: my_wiki\n"
#define CLOSING "-- Dump completed on 2024-05-02  3:04:05\n"

/* The statements of sql_dump, without its comments. */
static char *table(const char *prefix, const char *name, const char *columns, const char *rows)
{
    char *text = strstr(sql_dump(test_format("%s%s", prefix, name), columns, rows), "DROP TABLE");
    *strstr(text, "-- Dump completed") = '\0';
    return text;
}

/* A table too long for the start of a file to show what follows it. */
static char *long_table(const char *name)
{
    return table("", name, "id text", test_format("(1,'%s')", repeated("x", 300 * PRG_KIB)));
}

/* In alphabetical order. A links to B directly, and to C through R. */
static char *wiki_tables(const char *prefix)
{
    return test_format(
        "%s%s%s%s%s", table(prefix, "linktarget", TARGET_COLUMNS, "(7,0,'B'),(8,0,'R'),(9,1,'A')"),
        table(prefix, "page", PAGE_COLUMNS, "(1,0,'A',0),(2,0,'B',0),(300,0,'C',0),(4,0,'R',1)"),
        table(prefix, "page_props", "pp_page pp_propname pp_value", "(2,'wikibase_item','Q5')"),
        table(prefix, "pagelinks", LINK_BY_ID_COLUMNS, "(1,0,7),(1,0,8),(300,0,9)"),
        table(prefix, "redirect", REDIRECT_COLUMNS, "(4,0,'C',''),(5,0,'B','de')"));
}

static void write_database(const char *before, const char *prefix, const char *after)
{
    write_text("all.sql",
               test_format(OPENING "%s%s%s" CLOSING, before, wiki_tables(prefix), after));
}

static converted assert_wiki(const char *pattern)
{
    converted graph = convert_dump(pattern, NULL);
    ASSERT_GRAPH(graph, "A B C", "A>B A>C");
    ASSERT_COUNT(graph, "links", 3);
    cr_assert_str_eq(values_in_brief("wikidata"), "A= B=Q5 C=");
    cr_assert_str_eq(graph_warnings(), "");
    return graph;
}

Test(wiki_database, one_file_may_hold_all_tables_with_any_prefix)
{
    const char *const prefixes[] = {"", "mw_", "wiki"};
    for (size_t i = 0; i < PRG_COUNT_OF(prefixes); i++) {
        write_database(i % 2 ? long_table("actor") : "", prefixes[i], "");
        cr_assert_str_eq(assert_wiki("all.sql").properties, "wiki=my_wiki date=2024-05-02 ");
    }
    ASSERT_CONTAINS(test_notices(),
                    "all.sql: skipped the tables that are not needed, such as actor");
}

Test(wiki_database, it_may_come_compressed_through_a_pipe)
{
    write_database(long_table("actor"), "mw_", "");
    cr_assert_str_eq(run_ok("gzip < all.sql | prgraph-convert - -o g.prg --memory 20M && "
                            "prgraph-info --edges g.prg"),
                     "A\tB\nA\tC\n");
}

Test(wiki_database, other_tables_may_hold_anything)
{
    const char *columns = "c0";
    for (int column = 1; column < 100; column++)
        columns = test_format("%s c%d", columns, column);
    const char *blob = repeated("\\');\\\\''\"INSERT INTO `page` VALUES (9,0,\\'No\\',0);", 15000);
    const char *rows = test_format("(1,'%s'),(2,'%s'),(3,0x%s),(4,\"it's;\",b'01')", blob,
                                   repeated("\\\\", 200 * PRG_KIB), repeated("3B", 200 * PRG_KIB));
    write_database(table("", "archive", columns, rows), "",
                   table("cms_", "page", "page_id title", "(1,'Not the wiki\\'s')"));
    assert_wiki("all.sql");
}

Test(wiki_database, an_insert_in_a_stored_routine_adds_no_row)
{
    write_database("", "",
                   "DELIMITER ;;\nCREATE PROCEDURE `p`() BEGIN SELECT 1;\n"
                   "INSERT INTO `page` VALUES (9,0,'No',0); END ;;\nDELIMITER ;\n");
    assert_wiki("all.sql");
}

/* The file that begins with linktarget turns out to hold page, and the one with pagelinks holds
 * redirect. */
Test(wiki_database, tables_may_be_spread_over_files_in_any_way)
{
    const char *targets = "(7,0,'B'),(8,0,'R')";
    for (int id = 10; id < 310; id++)
        targets = test_format("(%d,1,'%s'),%s", id, repeated("x", 1000), targets);
    write_text("1.sql", test_format(OPENING "%s%s" CLOSING,
                                    table("", "pagelinks", LINK_BY_ID_COLUMNS,
                                          test_format("%s(1,0,8)", repeated("(1,0,7),", 40000))),
                                    table("", "redirect", REDIRECT_COLUMNS, "(4,0,'C','')")));
    write_text("2.sql",
               test_format(OPENING "%s%s" CLOSING, table("", "linktarget", TARGET_COLUMNS, targets),
                           table("", "page", PAGE_COLUMNS,
                                 "(1,0,'A',0),(2,0,'B',0),(3,0,'C',0),(4,0,'R',1)")));
    converted graph = convert_dump("[12].sql", NULL);
    ASSERT_GRAPH(graph, "A B C", "A>B A>C");
    ASSERT_COUNT(graph, "links", 40001);
}

Test(wiki_database, page_props_that_comes_too_late_is_an_error)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0)");
    write_table("redirect", REDIRECT_COLUMNS, "");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS,
                test_format("%s(1,0,'A')", repeated("(1,0,'B'),", 30000)));
    write_text("more", sql_dump("page_props", "pp_page pp_propname pp_value", ""));
    run_ok("cat more >> pagelinks.sql");
    ASSERT_BAD_INPUT("*.sql", "pagelinks.sql: the page_props table is needed before");
}

Test(wiki_database, linktarget_is_left_out_if_the_links_have_titles)
{
    write_text("all.sql",
               test_format(OPENING "%s%s%s%s%s" CLOSING, long_table("actor"),
                           table("", "linktarget", TARGET_COLUMNS, "(7,0,'A'),(7,0,'B')"),
                           table("", "page", PAGE_COLUMNS, "(1,0,'A',0),(2,0,'B',0)"),
                           table("", "pagelinks", LINK_BY_TITLE_COLUMNS, "(2,0,'A'),(1,-1,'B')"),
                           table("", "redirect", "rd_from rd_namespace rd_title", "")));
    converted graph = convert_dump("all.sql", NULL);
    ASSERT_GRAPH(graph, "A B", "B>A");
}

/* The options of mysqldump. */

Test(wiki_database, strings_may_be_hexadecimal)
{
    write_table("page", PAGE_COLUMNS " page_touched",
                "(1,0,0x41,0,0x3230),(2,0,x'C3a9',0,X''),(3,0,_binary 0x4227,0,_binary'x'),"
                "(4,0,0x941,0,0),(5,0,_binary X'52',1,NULL)");
    write_table("redirect", REDIRECT_COLUMNS, "(5,0,0x0941,x'')");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'\xC3\xA9'),(1,0,'B\\''),(2,0,0x52)");
    converted graph = convert_dump("*.sql", NULL);
    ASSERT_GRAPH(graph, ">A A B' \xC3\xA9", "A>B' A>\xC3\xA9 \xC3\xA9>>A");

    write_table("page", PAGE_COLUMNS, "(1,0,x'414',0)");
    ASSERT_BAD_INPUT("*.sql", "expected a string for page_title");
    write_table("page", PAGE_COLUMNS, test_format("(1,0,0x%s,0)", repeated("41", 1025)));
    ASSERT_BAD_INPUT("*.sql", "page_title is longer than the limit of 1024 bytes");
}

Test(wiki_database, statements_may_take_other_forms)
{
    const char *const edits[] = {
        ":a; s/\\(INSERT INTO [^(]*\\)\\(([^)]*)\\),/\\1\\2;\\nCOMMIT;\\n\\1/; ta",
        "s/`//g",
        "s/`/\"/g",
        "s/INSERT INTO /INSERT DELAYED IGNORE INTO `my_wiki`./",
        "s/INSERT/REPLACE/",
        "/CREATE TABLE `linkt/,/ENGINE/d; s/target` V/target` (lt_id, lt_namespace, lt_title) V/",
    };
    for (size_t i = 0; i < PRG_COUNT_OF(edits); i++) {
        write_database("", "", "");
        run_ok("sed -i '%s' all.sql", edits[i]);
        assert_wiki("all.sql");
    }
}

Test(wiki_database, a_compact_dump_has_no_closing_line_to_miss)
{
    write_text("all.sql", wiki_tables(""));
    assert_wiki("all.sql");
    ASSERT_CONTAINS(test_notices(), "all.sql: a dump without comments has no closing line");
}

Test(wiki_database, of_dumps_put_end_to_end_each_needs_its_closing_line)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0)");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "");
    write_table("redirect", REDIRECT_COLUMNS, "");
    run_ok("sed -i '$d' pagelinks.sql && cat *.sql > all");
    converted graph = convert_dump("all", NULL);
    ASSERT_COUNT(graph, "tables_without_closing_line", 1);
    ASSERT_CONTAINS(graph_warnings(), "all: the closing line \"-- Dump completed\" is missing");
}

/* Several wikis, and bad input. */

Test(wiki_database, other_databases_are_skipped_unless_they_are_wikis)
{
    const char *shop = test_format("USE `shop`;\n%s", table("", "page", "id title", "(1,'x')"));
    write_database(test_format("USE `mysql`;\n%sUSE `my_wiki`;\n", long_table("user")), "", shop);
    cr_assert_str_eq(assert_wiki("all.sql").properties, "wiki=my_wiki date=2024-05-02 ");

    write_database("", "", test_format("%sUSE `two`;\n%s", long_table("user"), wiki_tables("")));
    ASSERT_BAD_INPUT("all.sql", "all.sql: this dump holds several wikis, in the databases my_wiki "
                                "and two; dump one database at a time");
}

Test(wiki_database, two_prefixes_are_two_wikis)
{
    write_database("", "de_", test_format("%s%s", long_table("de_text"), wiki_tables("en_")));
    ASSERT_BAD_INPUT("all.sql", "all.sql: the table en_linktarget has another prefix than de_page");
    ASSERT_BAD_INPUT("all.sql", "mysqldump my_wiki de_page de_redirect de_pagelinks");
}

Test(wiki_database, a_second_database_is_never_skipped_for_its_first_table)
{
    write_database(long_table("actor"), "", "");
    run_ok("sed s/my_wiki/your_wiki/ all.sql > more.sql");
    ASSERT_BAD_INPUT("*.sql", "all.sql is from my_wiki, but more.sql is from your_wiki");
    ASSERT_BAD_INPUT("*.sql", "--key wikidata");
}

Test(wiki_database, a_cut_dump_is_an_error_that_does_not_mention_wikimedia)
{
    write_database(long_table("actor"), "mw_", long_table("text"));
    run_ok("sed -i s/my_wiki/mywiki/ all.sql && head -c -1000 all.sql > in_text && "
           "sed '/DROP.*mw_redirect/,$d' all.sql > between");
    ASSERT_BAD_INPUT("in_text", "the dump ends in the middle of a statement");
    cr_assert_str_eq(convert_dump("between", NULL).message,
                     "between: the mw_redirect table is missing; between has no closing line, and "
                     "may be cut short; give a dump of each, or of the wiki's whole database, as "
                     "with: mysqldump mywiki");
}

Test(wiki_database, rows_before_their_declaration_are_an_error)
{
    write_database(test_format("%sINSERT INTO `pagelinks` VALUES (2,0,8);", long_table("actor")),
                   "", "");
    ASSERT_BAD_INPUT("all.sql", "no whole CREATE TABLE comes before the rows");
}

Test(wiki_database, every_failure_ends_in_an_error)
{
    write_database("", "", "");
    for (unsigned nth = 0;; nth++) {
        prg_job *job = test_job(64, 1);
        job->tuning.spill_all = true;
        injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(READ) | FAULT(WRITE), nth);
        prg_status status = convert_files(job, "all.sql", NULL, NULL);
        end_job(job);
        if (!has_fired(faults)) {
            cr_assert_eq(status, PRG_OK, "%s", err.message);
            return;
        }
        if ((status != PRG_ERR_MEMORY && status != PRG_ERR_IO) || access(GRAPH_FILE, F_OK) == 0)
            cr_assert_fail("call %u gave %d: %s", nth, status, err.message);
    }
}

/* convert_dump checks that the outcome is the same wherever the chunks are cut. */
Test(wiki_database_property, damage_gives_a_graph_or_an_error)
{
    static const char syntax[] = "'\"\\(),;`-/*\n0x";
    size_t bytes;
    char *text = read_file(SOURCE_DIR "/tests/fuzz/seeds/wiki-sql/database.sql", &bytes);
    uint64_t random = 1;
    unsigned refused = 0;
    for (uint64_t round = 0; round < seed_count(60); round++) {
        size_t at = random_below(&random, bytes);
        char original = text[at];
        text[at] = syntax[random_below(&random, sizeof syntax)];
        write_bytes("all.sql", text, round % 4 ? bytes : at + 1);
        text[at] = original;
        prg_status status = convert_dump("all.sql", NULL).status;
        cr_assert(status == PRG_OK || status == PRG_ERR_INPUT, "%s", err.message);
        refused += status != PRG_OK;
    }
    cr_assert(refused > 0 && refused < seed_count(60));
}

static char *three_tables(void)
{
    return test_format("%s%s%s", sql_dump("page", PAGE_COLUMNS, "(1,0,'A',0),(2,0,'B',0)"),
                       sql_dump("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'B')"),
                       sql_dump("redirect", REDIRECT_COLUMNS, ""));
}

Test(wiki_database, what_mysql_may_put_before_the_first_comment_is_passed_over)
{
    const char *const openings[] = {
        "\n/*!40101 SET NAMES utf8 */;\n", "SET @MYSQLDUMP_TEMP_LOG_BIN = @@SESSION.SQL_LOG_BIN;\n",
        "mysqldump: [Warning] Using a password on the command line interface can be insecure.\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(openings); i++) {
        write_text("db.sql", test_format("%s%s", openings[i], three_tables()));
        converted graph = convert_dump("db.sql", NULL);
        ASSERT_GRAPH(graph, "A B", "A>B");
    }
}

Test(wiki_database, a_chosen_namespace_without_pages_is_told)
{
    write_text("db.sql", three_tables());
    convert_dump("db.sql",
                 &(prg_convert_options){sizeof(prg_convert_options), .namespaces = "0,140"});
    ASSERT_CONTAINS(test_notices(), "db.sql: namespace 140 has no page");
    cr_assert_null(strstr(test_notices(), "namespace 0 has no"));
}

Test(wiki_database, a_cut_before_a_table_or_in_the_first_is_told)
{
    write_text("db.sql", test_format("%s-- MySQL dump 10.19\n", three_tables()));
    ASSERT_CONTAINS(convert_dump("db.sql", NULL).properties, "the closing line");
    write_text(
        "db.sql",
        "-- MySQL dump 10.19\nCREATE TABLE `actor` (`a` int);\nINSERT INTO `actor` VALUES (1),(");
    ASSERT_BAD_INPUT("db.sql", "db.sql has no closing line, and may be cut short");
}

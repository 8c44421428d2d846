/* What a wiki's nodes get besides names: page ids, Wikidata ids and aliases. */
#include "input/wiki/xml/exports.h"
#include "store/fields/aliases.h"
#include "store/fields/fields.h"

SCRATCH_SUITE(wiki_ids);

static converted convert_wiki(const char *pages, const char *redirects, const char *properties)
{
    write_table("page", PAGE_COLUMNS, pages);
    write_table("redirect", REDIRECT_COLUMNS, redirects);
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "");
    if (properties)
        write_table("page_props", "pp_page pp_propname pp_value pp_sortkey", properties);
    converted graph = convert_dump("*.sql", NULL);
    cr_assert_eq(graph.status, PRG_OK, "%s", graph.message);
    return graph;
}

/* The redirects in GRAPH_FILE, each with a space on either side: " R>A  S>B ". */
static char *redirects_in_brief(void)
{
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    prg_alias_reader *aliases;
    prg_name_reader *names;
    ASSERT_OK(prg_graph_open(job, GRAPH_FILE, &graph, &err));
    ASSERT_OK(prg_alias_reader_open(graph, &job->budget, &aliases, &err));
    ASSERT_OK(prg_name_reader_open(graph, &job->budget, &names, &err));
    char *brief = "";
    for (;;) {
        prg_alias alias;
        prg_name name;
        ASSERT_OK(prg_alias_next(aliases, &alias, &err));
        if (alias.node == PRG_NO_NODE)
            break;
        ASSERT_OK(prg_name_of(names, alias.node, &name, &err));
        if (!alias.of_field)
            brief = test_format("%s %.*s>%.*s ", brief, (int)alias.text.length, alias.text.bytes,
                                (int)name.length, name.bytes);
    }
    prg_name_reader_close(names);
    prg_alias_reader_close(aliases);
    prg_graph_close(graph);
    end_job(job);
    return brief;
}

Test(wiki_ids, redirects_that_end_at_a_node_are_its_aliases)
{
    convert_wiki("(9,0,'A',0),(2,0,'B',0),(3,0,'R',1),(4,0,'Via',1),(5,0,'Loop',1),(6,0,'Red',1),"
                 "(7,0,'Abroad',1),(8,1,'Talk',1)",
                 "(3,0,'B',''),(4,0,'R',''),(5,0,'Loop',''),(6,0,'No',''),(7,0,'A','de'),"
                 "(8,0,'A','')",
                 NULL);
    cr_assert_str_eq(redirects_in_brief(), " R>B  Via>B ");
    cr_assert_str_eq(values_in_brief("page_id"), "A=9 B=2");
}

Test(wiki_ids, an_article_gets_only_its_own_item)
{
    converted graph =
        convert_wiki("(1,0,'A',0),(2,0,'B',0),(3,0,'R',1),(4,1,'A',0),(5,0,'C',0)", "(3,0,'B','')",
                     "(5,'wikibase_item','q7',NULL),(3,'wikibase_item','Q3',NULL),"
                     "(4,'wikibase_item','Q4',NULL),(99,'wikibase_item','Q99',NULL),"
                     "(2,'wikibase-shortdesc','Q2',NULL),(1,'wikibase_item',0x513239,1.5)");
    cr_assert_str_eq(values_in_brief("wikidata"), "A=Q29 B= C=Q7");
    ASSERT_COUNT(graph, "articles_with_wikidata_id", 2);
    cr_assert_null(strstr(test_notices(), "wikibase_item"));
}

Test(wiki_ids, other_properties_may_be_long_and_binary)
{
    const char *unit = "\\0\xFF\\'),(\\\\;";
    const char *rows = test_format(
        "(1,'graph','%s',NULL),(1,'wikibase_item','Q1',NULL),(1,'data','%s',NULL),"
        "(2,'data',0x%s,NULL),(2,'empty',NULL,NULL),(2,'wikibase_item','Q2',NULL),(2,'z','%s',0)",
        repeated(unit, 40000), repeated(unit, 1000), repeated("00", 200 * PRG_KIB),
        repeated(unit, 40000));
    convert_wiki("(1,0,'A',0),(2,0,'B',0)", "", rows);
    cr_assert_str_eq(values_in_brief("wikidata"), "A=Q1 B=Q2");
}

Test(wiki_ids, a_value_that_is_no_item_gets_a_warning)
{
    convert_wiki("(1,0,'A',0),(2,0,'B',0),(3,0,'C',0)", "",
                 "(1,'wikibase_item','Q',0),(2,'wikibase_item','Q1x',0),(3,'wikibase_item','',0)");
    cr_assert_str_eq(values_in_brief("wikidata"), "A= B= C=");
    ASSERT_CONTAINS(graph_warnings(), "page_props.sql: skipped 3 of the values of wikibase_item");
}

Test(wiki_ids, merged_pages_get_the_ids_of_the_oldest_article)
{
    converted graph = convert_wiki("(1,0,'A',1),(256,0,'A',0),(3,0,'A',0)", "",
                                   "(1,'wikibase_item','Q1',0),(256,'wikibase_item','Q2',0),"
                                   "(3,'wikibase_item','Q3',0)");
    cr_assert_str_eq(values_in_brief("page_id"), "A=3");
    cr_assert_str_eq(values_in_brief("wikidata"), "A=Q3");
    ASSERT_COUNT(graph, "articles_with_wikidata_id", 1);
}

Test(wiki_ids, an_id_too_long_for_a_field_is_left_out)
{
    convert_wiki("(999999999999999,0,'A',0),(1000000000000000,0,'B',0)", "", NULL);
    cr_assert_str_eq(values_in_brief("page_id"), "A=999999999999999 B=");
    ASSERT_CONTAINS(test_notices(), "the id of \"B\" has more than 15 digits");
}

/* Page p has the id 1000 - p, and the item 3p unless p is a multiple of 7. */
Test(wiki_ids, many_items_are_joined_across_runs)
{
    const char *pages = "(1,1,'Talk',0)", *items = "(1,'wikibase_item','Q1',0)", *expected = "";
    for (int p = 100; p < 500; p++) {
        pages = test_format("%s,(%d,0,'%d',0)", pages, 1000 - p, p);
        if (p % 7 != 0)
            items = test_format("(%d,'wikibase_item','Q%d',0),%s", 1000 - p, 3 * p, items);
        expected = test_format("%s %d=%s", expected, p, p % 7 ? test_format("Q%d", 3 * p) : "");
    }
    convert_wiki(pages, "", items);
    cr_assert_str_eq(values_in_brief("wikidata"), expected + 1);
}

Test(wiki_ids, page_props_may_accompany_xml)
{
    const char *text = xml_revision(1, 2024, "[[A]]");
    write_text("m.xml", xml_dump("testwiki", test_format("%s%s", xml_page("A", 0, 7, text),
                                                         xml_page("B", 0, 1, text))));
    write_table("page_props", "pp_page pp_propname pp_value", "(7,'wikibase_item','Q29')");
    const char *const orders[] = {"{m.xml,page_props.sql}", "{page_props.sql,m.xml}"};
    for (size_t i = 0; i < PRG_COUNT_OF(orders); i++) {
        converted graph = convert_dump(orders[i], NULL);
        ASSERT_GRAPH(graph, "A B", "B>A");
        cr_assert_str_eq(values_in_brief("wikidata"), "A=Q29 B=");
    }
    write_text("page_props.sql", test_format("-- Database: dewiki\n%s",
                                             strstr(read_file("page_props.sql", NULL), "DROP")));
    ASSERT_BAD_INPUT(orders[0], "m.xml is from testwiki, but page_props.sql is from dewiki");
    write_table("page", PAGE_COLUMNS, "(7,0,'A',0)");
    ASSERT_BAD_INPUT("{page.sql,m.xml}", "page.sql: this is no XML dump");
}

Test(wiki_ids, chwiki)
{
    converted graph = convert_dump(public_data("wikipedia/chwiki-20240501/*.sql.gz"), NULL);
    ASSERT_COUNT(graph, "articles", 582);
    ASSERT_COUNT(graph, "articles_with_wikidata_id", 573);
    ASSERT_CONTAINS(values_in_brief("page_id"), " España=2429 ");
    ASSERT_CONTAINS(values_in_brief("wikidata"), " España=Q29 ");
    ASSERT_CONTAINS(redirects_in_brief(), " Dededo>Dedidu ");
}

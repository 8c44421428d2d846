/* What <siteinfo> and the files' names decide: addresses, namespaces, and missing parts. */
#include "input/wiki/xml/base_url.h"
#include "input/wiki/xml/exports.h"
#include "input/wiki/xml/parts.h"
#include "support/programs.h"

SCRATCH_SUITE(xml_site);

static char *pattern_of(const char *base, bool capitalised)
{
    prg_wiki_address address;
    bool found = prg_parse_base((prg_name){base, strlen(base)}, capitalised, &address);
    cr_assert_eq(found, address.pattern[0] != '\0');
    return test_format("%s", address.pattern);
}

Test(xml_site, the_title_is_found_in_the_base)
{
    const char *const cases[][2] = {
        {"https://h/wiki/Main_Page", "https://h/wiki/$1"},
        {"http://h/w/index.php?title=Main_Page", "http://h/w/index.php?title=$1"},
        {"http://h/index.php?a=b&title=A/B&c=d", "http://h/index.php?a=b&title=$1&c=d"},
        {"http://h/?title=Home", "http://h/?title=$1"},
        {"http://h:8080/index.php/Main_Page", "http://h:8080/index.php/$1"},
        {"http://h/wiki/index.php/Main/Page", "http://h/wiki/index.php/$1"},
        {"https://h/wiki/Wikipedia:Portada", "https://h/wiki/$1"},
        {"https://h/wiki/Start/Here", "https://h/wiki/$1"},
        {"https://h/de/wiki/%C3%9Cber/wiki/x", "https://h/de/wiki/$1"},
        {"https://h/wiki/en/Home", "https://h/wiki/en/$1"},
        {"https://wiki/Home", "https://wiki/$1"},
        {"https://h/view/Project:Home/Intro", "https://h/view/$1"},
        {"https://h/my_site/Home/en", "https://h/my_site/$1"},
        {"https://h/My_Wiki/Main_Page", "https://h/My_Wiki/$1"},
        {"https://h/Docs/Home#top", "https://h/Docs/$1"},
        {"https://h/wiki/", "https://h/wiki/$1"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++)
        cr_expect_str_eq(pattern_of(cases[i][0], true), cases[i][1]);
    cr_expect_str_eq(pattern_of("https://h/wiki/start/Here", false), "https://h/wiki/$1");
}

Test(xml_site, only_a_plain_web_address_is_taken)
{
    const char *const bases[] = {"",
                                 "javascript://h/wiki/A",
                                 "ftp://h/wiki/A",
                                 "//h/wiki/A",
                                 "http://",
                                 "http:///A",
                                 "http://h",
                                 "http://h/\"x/A",
                                 "http://h/a b/A",
                                 "http://h/$1/Main_Page",
                                 "http://h/index.php?curid=1"};
    for (size_t i = 0; i < PRG_COUNT_OF(bases); i++)
        cr_expect_str_eq(pattern_of(bases[i], true), "", "%s", bases[i]);
    const char *longest = test_format("http://h/%s/", repeated("x", 500));
    cr_expect_eq(strlen(pattern_of(test_format("%sMain_Page", longest), true)), 512);
    cr_expect_str_eq(pattern_of(test_format("%sx/A", longest), true), "");
}

Test(xml_site, urls_come_from_the_base_whatever_the_order_of_the_files)
{
    const char *site = "<dbname>my_wiki</dbname><base>%s://example.org/index.php/Home</base>";
    write_export("1.xml", test_format(site, "http"), xml_page("A b", 0, 1, ""));
    write_export("2.xml", test_format(site, "https"), "");
    write_export("3.xml", "", "");
    for (int reversed = 0; reversed < 2; reversed++) {
        cr_assert_eq(convert_dump(reversed ? "{3,2,1}.xml" : "?.xml", NULL).status, PRG_OK);
        cr_assert_str_eq(values_in_brief("url"), "A_b=https://example.org/index.php/A_b");
    }
    write_export("1.xml", test_format(site, "file"), xml_page("A b", 0, 1, ""));
    cr_assert_eq(convert_dump("1.xml", NULL).status, PRG_OK);
    ASSERT_CONTAINS(test_notices(), "1.xml: ignored the <base> \"file://example.org/");
}

static char *wiki_of(const char *file_name, const char *text)
{
    prg_head head = {.file_name = file_name, .bytes = text, .length = strlen(text)};
    return test_format("%s", prg_xml_origin(&head).wiki);
}

Test(xml_site, the_origin_is_the_database_or_else_the_name_of_the_file)
{
    const char *name = "dewiki-20240501-pages-articles.xml";
    cr_expect_str_eq(wiki_of(name, xml_dump("my_wiki", "")), "my_wiki");
    cr_expect_str_eq(wiki_of(name, "<mediawiki><siteinfo></siteinfo><dbname>no</dbname>"),
                     "dewiki");
    cr_expect_str_eq(wiki_of("a.xml", "<mediawiki><siteinfo><dbname>cut"), "");
}

/* Namespaces. */

static const char german[] = "<case>first-letter</case><namespaces><namespace key='0'/>"
                             "<namespace key='3'>Benutzer Diskussion</namespace>"
                             "<namespace key='6' case='first-letter'>Datei</namespace>"
                             "<namespace key='14' case='first-letter'>Kategorie</namespace>"
                             "<namespace key='100' case='case-sensitive'>\u00DCbung</namespace>"
                             "</namespaces>";

static converted convert_namespaces(const char *pattern, const char *list)
{
    return convert_dump(pattern,
                        &(prg_convert_options){sizeof(prg_convert_options), .namespaces = list});
}

static char *page_with(const char *title, int namespace_number, const char *wikitext)
{
    return xml_page(title, namespace_number, 0, xml_revision(0, 0, wikitext));
}

static void write_german(const char *wikitext)
{
    write_export("dump.xml", german,
                 test_format("%s%s%s%s%s%s%s%s", page_with("A", 0, wikitext),
                             page_with("Kategorie:\u00C4 b", 14, ""),
                             page_with("Kategorie:\u10D1", 14, ""), page_with("Datei:F.png", 6, ""),
                             page_with("Benutzer Diskussion:U", 3, ""),
                             page_with("\u00DCbung:x", 100, ""), page_with("\u00DCbung:Y", 100, ""),
                             xml_page("R", 0, 0, "<redirect title='category:\u00E4 b'/>")));
}

Test(xml_site, links_reach_other_namespaces_as_in_mediawiki)
{
    const char *category = "A>Kategorie:\u00C4_b";
    const char *const cases[][2] = {{"[[:Kategorie:\u00C4 b]]", category},
                                    {"[[ : kATEGORIE _: \u00E4_b#x|y]]", category},
                                    {"[[:Category:\u00C4 b]]", category},
                                    {"[[R]]", category},
                                    {"[[:Category:\u10D1]]", "A>Kategorie:\u10D1"},
                                    {"[[:image:f.png]]", "A>Datei:F.png"},
                                    {"[[user talk:u]]", "A>Benutzer_Diskussion:U"},
                                    {"[[benutzer  diskussion:U]]", "A>Benutzer_Diskussion:U"},
                                    {"[[\u00FCBUNG:x]]", "A>\u00DCbung:x"},
                                    {"[[\u00DCbung:y]]", ""},
                                    {"[[Kategorie:\u00C4 b]] [[category:\u00C4 b|key]]", ""},
                                    {"[[Datei:F.png]] [[File:F.png]] [[Image:F.png|x]]", ""},
                                    {"[[Media:F.png]] [[:Kategorie:]] [[::Datei:F.png]]", ""}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        write_german(cases[i][0]);
        converted graph = convert_namespaces("dump.xml", "0,3,6,14,100");
        cr_assert_eq(graph.status, PRG_OK, "%s", graph.message);
        cr_expect_str_eq(in_brief(graph.edges), cases[i][1], "%s", cases[i][0]);
    }
}

Test(xml_site, only_the_chosen_namespaces_are_nodes)
{
    write_export("dump.xml", german,
                 test_format("%s%s%s%s", page_with("A", 0, "[[:Kategorie:K]]"),
                             page_with("Kategorie:K", 14, "[[a]] [[:Category:L]] [[:File:F]]"),
                             page_with("Kategorie:L", 14, ""), page_with("Datei:F", 6, "[[A]]")));
    converted graph = convert_namespaces("dump.xml", "0,14");
    ASSERT_GRAPH(graph, "A Kategorie:K Kategorie:L",
                 "A>Kategorie:K Kategorie:K>A Kategorie:K>Kategorie:L");
    graph = convert_namespaces("dump.xml", "14");
    ASSERT_GRAPH(graph, "Kategorie:K Kategorie:L", "Kategorie:K>Kategorie:L");
    graph = convert_namespaces("dump.xml", NULL);
    ASSERT_GRAPH(graph, "A", "");
    cr_assert_eq(convert_namespaces("dump.xml", "Category").status, PRG_ERR_USAGE);
}

Test(xml_site, a_prefix_that_siteinfo_lacks_is_the_titles_or_else_canonical_or_numbered)
{
    write_export("dump.xml", "",
                 test_format("%s%s%s%s%s", page_with("A", 0, "[[Book:B]] [[help:c]] [[ns130:D]]"),
                             page_with("Book:B", 108, ""), page_with("C", 12, ""),
                             page_with("D", 130, ""), page_with("Help:C", 0, "")));
    converted graph = convert_namespaces("dump.xml", "0,12,108,130");
    ASSERT_GRAPH(graph, ":Help:C A Book:B Help:C ns130:D", "A>Book:B A>Help:C A>ns130:D");
}

Test(xml_site, exports_must_agree_on_the_chosen_namespaces)
{
    write_german("");
    write_export("other.xml", "<namespaces><namespace key='14'>Category</namespace></namespaces>",
                 "");
    cr_assert_eq(convert_namespaces("*.xml", "0,6").status, PRG_OK);
    ASSERT_CONTAINS(convert_namespaces("*.xml", "0,14").message,
                    "other.xml: namespace 14 has the prefix \"Category:\", but \"Kategorie:\" in");
    ASSERT_CONTAINS(convert_namespaces("*.xml", "0,100").message, "differ in their <siteinfo>");
}

Test(xml_site, content_in_other_namespaces_is_named)
{
    const char *pages = page_with("A", 0, "");
    for (int i = 0; i < 200; i++)
        pages = test_format("%s%s", pages, page_with(test_format("\u00DCbung:%d", i), 100, ""));
    write_export("dump.xml", german, pages);
    cr_assert_eq(convert_dump("dump.xml", NULL).status, PRG_OK);
    ASSERT_CONTAINS(test_notices(), "\u00DCbung");
}

/* Parts. */

/* `names` has spaces between. Each file gets one page. */
static char *warnings_for(const char *names, const char *main_page)
{
    run_ok("rm -rf x.xml-p7p9; mkdir x.xml-p7p9");
    const char *site = test_format("<base>https://h/wiki/%s</base>", main_page);
    for (size_t length, part = 0; *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        write_export(test_format("x.xml-p7p9/w-%.*s", (int)length, names), site,
                     page_with(test_format("\u00C9 %zu", part++), 0, "[[A]]"));
    }
    write_export("x.xml-p7p9/more.xml", site, page_with("A", 0, ""));
    cr_assert_eq(convert_dump("x*/*", NULL).status, PRG_OK, "%s", err.message);
    return graph_warnings();
}

Test(xml_site, whole_dumps_get_no_warning)
{
    const char *const dumps[] = {
        "pages.xml",
        "p10p1113635.xml p1113640p2500000.xml p2600000p2600001.xml",
        "p10p12.xml p15p90.xml",
        "p1269p90000.xml",
        "pages1.xml-p1p41242 pages2.xml-p41243p151573 pages10.xml-p151574p200000",
        "pages1.xml-p000000010p000030302 pages2.xml-p000030303p000088444",
        "a1.xml-p1p50 a2.xml-p51p99 b1.xml-p1p20 b2.xml-p21p30"};
    for (size_t i = 0; i < PRG_COUNT_OF(dumps); i++)
        cr_expect_str_eq(warnings_for(dumps[i], "Absent"), "", "%s", dumps[i]);
    cr_expect_str_eq(warnings_for("p1269p2402.xml", "%C3%89_0"), "");
}

Test(xml_site, a_missing_part_gets_a_warning)
{
    ASSERT_CONTAINS(warnings_for("p2600000p9000000.xml p1113640p2500000.xml", "%C3%89_0"),
                    "p1113640p2500000.xml: no part that was given begins before page 1113640, so "
                    "the first seems to be missing");
    const char *const cases[][2] = {
        {"p1150p3332.xml", "begins before page 1150"},
        {"pages2.xml-p41243p151573", "ends at page 41242"},
        {"history1.xml-p858p1500 history1.xml-p1501p2000", "ends at page 857"},
        {"pages1.xml-p1p9 pages3.xml-p21p30", "pages3.xml-p21p30: no part that was given ends at"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++)
        ASSERT_CONTAINS(warnings_for(cases[i][0], "Absent"), cases[i][1]);
    /* A large wiki's main page need not be in its first part. */
    ASSERT_CONTAINS(warnings_for("history1.xml-p500p1600", "%C3%89_0"), "ends at page 499");
    ASSERT_CONTAINS(warnings_for("p1135p2200.xml p2201p3000.xml", "%C3%89_1"),
                    "begins before page 1135");
}

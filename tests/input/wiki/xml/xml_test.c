#include "input/wiki/dumps.h"
#include "support/programs.h"

#include <sys/stat.h>

SCRATCH_SUITE(wiki_xml);

/* Pages A, B and C come first, so that the rest goes to the workers' parsers when chunks allow. */
static char *small_dump(const char *wikitext_of_a, const char *more_pages)
{
    return xml_dump("testwiki",
                    test_format("%s%s%s%s", xml_article("A", wikitext_of_a), xml_article("B", ""),
                                xml_article("C", ""), more_pages));
}

static converted convert_text(const char *xml)
{
    write_text("dump.xml", xml);
    return convert_dump("dump.xml", NULL);
}

static char *page_d(const char *inside)
{
    return test_format("<page><title>D</title><ns>0</ns>%s</page>\n", inside);
}

Test(wiki_xml, links_are_normalised_and_resolved)
{
    converted graph = convert_text(small_dump(
        "[[two  words#Part|x]] [[\u00E9]] [[Red]] [[Category:B]] [[#Top]] [[A]] [[Loop]] [[Out]]",
        test_format("%s%s%s%s%s", xml_redirect("Two words", "B"), xml_redirect("\u00C9", "On & on"),
                    xml_redirect("On & on", "C"), xml_redirect("Loop", "Loop"),
                    xml_redirect("Out", "Talk:B"))));
    ASSERT_GRAPH(graph, "A B C", "A>B A>C");
    ASSERT_COUNT(graph, "articles", 3);
    ASSERT_COUNT(graph, "redirects", 5);
    ASSERT_COUNT(graph, "links", 8);
    ASSERT_COUNT(graph, "redirects_followed", 2);
    ASSERT_COUNT(graph, "links_to_no_article", 2);
    ASSERT_COUNT(graph, "links_within_page", 1);
    ASSERT_COUNT(graph, "self_loops_dropped", 1);
    ASSERT_COUNT(graph, "links_to_redirect_loops", 1);
    ASSERT_COUNT(graph, "links_to_redirects_to_no_article", 1);
    cr_assert_str_eq(graph.properties, "wiki=testwiki date=2024-04-30 ");
}

Test(wiki_xml, a_title_is_tried_unchanged_first)
{
    converted graph = convert_text(small_dump(
        "[[b]] [[\u10D1]]", test_format("%s%s%s", xml_article("b", ""), xml_article("\u10D1", ""),
                                        xml_article("\u1C91", ""))));
    ASSERT_GRAPH(graph, "A B C b \u10D1 \u1C91", "A>b A>\u10D1");
}

Test(wiki_xml, the_case_of_namespace_0_wins)
{
    const char *pages = test_format("%s%s", xml_article("A", "[[b]]"), xml_article("B", ""));
    const char *const cases[][2] = {
        {"<case>case-sensitive</case>", ""},
        {"<case>first-letter</case><namespaces><namespace key='0' case='case-sensitive'/>"
         "<namespace key='1' case='first-letter'>Talk</namespace></namespaces>",
         ""},
        {"<namespaces><namespace key='0' case='first-letter'/></namespaces>"
         "<case>case-sensitive</case>",
         "A>B"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        converted graph = convert_text(
            test_format("<mediawiki><siteinfo>%s</siteinfo>%s</mediawiki>", cases[i][0], pages));
        ASSERT_GRAPH(graph, "A B", cases[i][1]);
    }
}

Test(wiki_xml, elements_are_trusted_over_titles_and_text)
{
    converted graph = convert_text(small_dump(
        "[[Trek: Voyager]] [[Talk:B]] [[Not one]]",
        test_format("%s%s<page><title>Talk:B</title><ns>1</ns><revision><text>[[A]]</text>"
                    "</revision></page>",
                    xml_article("Trek: Voyager", ""), xml_article("Not one", "#REDIRECT [[C]]"))));
    ASSERT_GRAPH(graph, "A B C Not_one Trek:_Voyager", "A>Not_one A>Trek:_Voyager Not_one>C");
}

Test(wiki_xml, only_the_wikitext_of_the_last_revision_counts)
{
    const char *const cases[][2] = {
        {"<revision><text>[[A]]</text></revision><revision><text>[[B]]</text></revision>", "D>B"},
        {"<revision><text>[[A]]</text></revision><revision><text deleted='deleted'/></revision>",
         ""},
        {"<revision><comment>[[A]]</comment><text>[[B]]</text></revision>", "D>B"},
        {"<revision><text>[[B]]</text><content><model>json</model><text>[[A]]</text></content>"
         "</revision>",
         "D>B"},
        {"<revision><model>json</model><text>[[A]]</text></revision>", ""},
        {"<revision><text>[[A]]</text><model>css</model></revision>", ""},
        {"<revision><model>wikitext</model><text>[[A]]</text></revision>", "D>A"},
        {"", ""}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        converted graph = convert_text(small_dump("", page_d(cases[i][0])));
        ASSERT_GRAPH(graph, "A B C D", cases[i][1]);
    }
}

Test(wiki_xml, entities_of_xml_are_decoded_before_those_of_wikitext)
{
    converted graph = convert_text(small_dump(
        "", page_d("<revision><text>&lt;!-- [[A]] --&gt; &#91;[&amp;#66;]]</text></revision>")));
    ASSERT_GRAPH(graph, "A B C D", "D>B");
}

Test(wiki_xml, an_end_tag_in_a_comment_or_cdata_ends_no_page)
{
    const char *page = page_d("<!-- </page> --><?pi </page> ?><revision><text><![CDATA[</page>"
                              "[[B]]]]></text></revision>");
    converted graph =
        convert_text(small_dump("", test_format("%s%s", page, xml_article("E", "[[D]]"))));
    ASSERT_GRAPH(graph, "A B C D E", "D>B E>D");
}

Test(wiki_xml, a_history_longer_than_any_chunk)
{
    const char *revision =
        test_format("<revision><text>[[A]]%s</text></revision>", repeated("x", 9999));
    const char *page =
        page_d(test_format("%s<revision><text>[[B]]</text></revision>", repeated(revision, 150)));
    converted graph =
        convert_text(small_dump("", test_format("%s%s", page, xml_article("E", "[[D]]"))));
    ASSERT_GRAPH(graph, "A B C D E", "D>B E>D");
}

Test(wiki_xml, links_cross_parts_and_streams)
{
    write_text("one", xml_dump("testwiki", xml_article("A", "[[R]]")));
    write_text("two", xml_dump("testwiki", test_format("%s%s", xml_redirect("R", "B"),
                                                       xml_article("B", "[[A]]"))));
    run_ok("bzip2 < one > testwiki-20240501-pages1.xml-p1p1.bz2 && "
           "split -l 1 --filter bzip2 two > testwiki-20240501-pages2.xml-p2p3.bz2");
    converted graph = convert_dump("*.bz2", NULL);
    ASSERT_GRAPH(graph, "A B", "A>B B>A");
    cr_assert_str_eq(graph.properties, "wiki=testwiki date=2024-05-01 ");
    cr_assert_str_eq(test_notices(), "");

    graph = convert_dump("*p3.bz2", NULL);
    ASSERT_GRAPH(graph, "B", "");
    ASSERT_CONTAINS(test_notices(), "no part that was given ends at page 1, so one seems to be");
}

Test(wiki_xml, utf16_is_read)
{
    write_text("dump.xml", test_format("<?xml version='1.0' encoding='UTF-16'?>\r\n%s",
                                       small_dump("[[\u0436]]", xml_article("\u0416", ""))));
    run_ok("iconv -f UTF-8 -t UTF-16 dump.xml > wide.xml");
    converted graph = convert_dump("wide.xml", NULL);
    ASSERT_GRAPH(graph, "A B C \u0416", "A>\u0416");
}

/* Bad input. */

Test(wiki_xml, a_dump_cut_anywhere_is_an_error)
{
    const char *whole = small_dump("[[\u00E9]]", "");
    for (size_t cut = strlen(whole) - 2; cut > 30; cut -= 7) {
        write_bytes("cut.xml", whole, cut);
        ASSERT_BAD_INPUT("cut.xml", "the dump ends before </mediawiki>");
    }
}

/* Enough pages that what follows lies beyond the source's head. */
static char *filler_pages(void)
{
    return repeated("<page><title>Talk:A</title><ns>1</ns></page>\n", 8000);
}

Test(wiki_xml, a_long_dump_cut_between_pages_is_an_error)
{
    char *whole = small_dump("", filler_pages());
    *strstr(whole, "</mediawiki>") = '\0';
    ASSERT_CONTAINS(convert_text(whole).message, "line 8006: the dump ends before </mediawiki>");
}

Test(wiki_xml, a_malformed_page_is_placed_and_explained)
{
    const char *const cases[][2] = {
        {page_d("<revision></text>"), "malformed XML: mismatched tag"},
        {page_d("&nbsp;"), "malformed XML: undefined entity"},
        {page_d("\xE9 "), "malformed XML: not well-formed"},
        {"<page><title>D</title></page>", "this page has no <ns>"},
        {"<page><ns>0</ns></page>", "this page has no <title>"},
        {"<page><title>D</title><ns>main</ns></page>", "<ns> holds \"main\", which is no number"},
        {"</mediawiki><mediawiki>", "something follows </mediawiki>"},
        {page_d(repeated("<a>", 40)), "elements are nested more than 32 deep"},
        {test_format("<page id='%s'/>", repeated("x", 200000)), "a tag or a comment is longer"},
        {xml_article(repeated("x", 1025), ""), "\"xxx"},
        {xml_redirect("R", repeated("x", 1025)), "\"xxx"},
    };
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        const char *pages = test_format("%s%s%s", filler_pages(), cases[i][0], filler_pages());
        ASSERT_CONTAINS(convert_text(small_dump("", pages)).message,
                        test_format("dump.xml: line 8006: %s", cases[i][1]));
    }
    ASSERT_CONTAINS(err.message, "is longer than the limit of 1024 bytes for a title");
}

Test(wiki_xml, a_page_or_revision_out_of_place_is_refused_not_passed_over)
{
    const char *page_e = "<page><title>E</title><ns>0</ns></page>";
    const char *revision = "<revision><text>[[A]]</text></revision>";
    const char *const cases[][2] = {
        {page_d(page_e), "this <page> is not directly in <mediawiki>"},
        {test_format("<pages>%s</pages>", page_e), "this <page> is not directly in <mediawiki>"},
        {revision, "this <revision> is not directly in <page>"},
        {page_d(test_format("<old>%s</old>", revision)),
         "this <revision> is not directly in <page>"},
    };
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++)
        ASSERT_CONTAINS(convert_text(small_dump("", cases[i][0])).message, cases[i][1]);
}

static converted convert_comment(size_t spaces_before, size_t bytes)
{
    return convert_text(
        small_dump("[[B]]", test_format("%s<!--%s-->%s", repeated(" ", spaces_before),
                                        repeated("x", bytes), repeated(" ", 64 * PRG_KIB))));
}

Test(wiki_xml, the_limit_on_a_comment_holds_wherever_it_begins)
{
    for (size_t spaces = 0; spaces < 32 * PRG_KIB; spaces += 8 * PRG_KIB) {
        converted graph = convert_comment(spaces, 65000);
        ASSERT_GRAPH(graph, "A B C", "A>B");
        ASSERT_CONTAINS(convert_comment(spaces, 100000).message, "a tag or a comment is longer");
    }
}

Test(wiki_xml, texts_have_a_limit)
{
    char *text = test_format("%s[[B]]", repeated("x", 4 * PRG_MIB - 5));
    converted graph = convert_text(small_dump(text, ""));
    ASSERT_GRAPH(graph, "A B C", "A>B");
    ASSERT_CONTAINS(convert_text(small_dump(test_format("%s.", text), "")).message,
                    "the text of \"A\" is longer than the limit of 4M");
}

/* Opening the pipe would block for ever. */
Test(wiki_xml, no_entity_or_dtd_is_fetched)
{
    cr_assert_eq(mkfifo("outside", 0600), 0);
    const char *const declarations[] = {"SYSTEM 'outside'", "[<!ENTITY e SYSTEM 'outside'>]",
                                        "[<!ENTITY % p SYSTEM 'outside'> %p;]",
                                        "[<!ENTITY f 'ha'><!ENTITY e '&f;&f;&f;'>]"};
    for (size_t i = 0; i < PRG_COUNT_OF(declarations); i++) {
        const char *dump = small_dump("", page_d("<revision><text>&e;</text></revision>"));
        converted graph =
            convert_text(test_format("<!DOCTYPE mediawiki %s>%s", declarations[i], dump));
        ASSERT_CONTAINS(graph.message, "dump.xml: line 1: a DOCTYPE is refused");
    }
}

Test(wiki_xml, files_that_do_not_belong_together_are_refused)
{
    write_text("1.xml", small_dump("", ""));
    write_text("2.xml", xml_dump("dewiki", xml_article("D", "")));
    ASSERT_BAD_INPUT("*.xml", "1.xml is from testwiki, but 2.xml is from dewiki");
    write_text("2.xml", "616:10:AccessibleComputing\n");
    ASSERT_BAD_INPUT("*.xml", "2.xml: this is no XML dump");
    write_text("2.xml", "<feed></feed>");
    ASSERT_BAD_INPUT("*.xml", "2.xml: line 1: the root element is \"feed\"");

    const char *old =
        "<mediawiki><siteinfo><base>http://%s.example/wiki/</base></siteinfo></mediawiki>";
    write_text("1.xml", test_format(old, "it"));
    write_text("2.xml", test_format(old, "fr"));
    ASSERT_BAD_INPUT("*.xml", "1.xml and 2.xml differ in their <siteinfo>");
}

Test(wiki_xml, texts_that_are_left_out_are_noticed)
{
    const char *stub = page_d("<revision><text bytes='120' id='7' /></revision>");
    ASSERT_CONTAINS(convert_text(xml_dump("testwiki", stub)).message, "as in a stub dump");
    converted graph = convert_text(small_dump("[[D]]", stub));
    ASSERT_GRAPH(graph, "A B C D", "A>D");
    ASSERT_CONTAINS(test_notices(), "the dump lacks the text of 1 of its articles");
}

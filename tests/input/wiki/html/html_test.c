#include "input/wiki/dumps.h"
#include "support/programs.h"

SCRATCH_SUITE(wiki_html);

#define BODY "<div id=\"bodyContent\">"
#define LINK(name) "<a href=\"../../../a/b/c/" name ".html\">text</a>"

static converted convert_lines(const char *lines)
{
    write_text("pages", lines);
    return convert_dump("pages", NULL);
}

/* The names that the page P links to. */
static char *links_of(const char *html)
{
    converted graph = convert_lines(test_format("P:<html>%s</html>\n", html));
    cr_assert_eq(graph.status, PRG_OK, "%s", graph.message);
    return in_brief(graph.edges);
}

#define EXPECT_LINKS(html, expected) cr_expect_str_eq(links_of(html), expected)

Test(wiki_html, pages_and_their_targets_are_nodes)
{
    converted graph = convert_lines("A:<!DOCTYPE html><html>" BODY LINK("B") LINK("B") LINK(
        "A") LINK("Sink_09d4") "</html>\r\n"
                               "\n"
                               "Talk~A:<html>" BODY LINK(
                                   "Hidden") "</html>\n"
                                             "Alone:<html></html>\n"
                                             "B:<html>a: b\r" BODY LINK(
                                                 "User~A") "<a href='#top'>" LINK("A") "</HTML>");
    ASSERT_GRAPH(graph, "A Alone B Sink_09d4", "A>B A>Sink_09d4 B>A");
    ASSERT_COUNT(graph, "articles", 3);
    ASSERT_COUNT(graph, "pages_in_other_namespaces", 1);
    ASSERT_COUNT(graph, "links", 7);
    ASSERT_COUNT(graph, "links_to_other_namespaces", 1);
    ASSERT_COUNT(graph, "links_to_no_page", 1);
    ASSERT_CONTAINS(test_notices(), "and so no links, in 1 of its pages");
}

Test(wiki_html, the_body_ends_with_its_own_div)
{
    EXPECT_LINKS(LINK("Before") "<div>" BODY "<div><DIV class=x>" LINK(
                     "A") "</div></div><div/>" LINK("B") "</div>" LINK("After") "</div>",
                 "P>A P>B");
    EXPECT_LINKS("<div id='bodyContent2'>" LINK("No") "<p id=bodyContent>" LINK("No"), "");
}

Test(wiki_html, addresses)
{
    EXPECT_LINKS(BODY LINK("%C3%A9+a") LINK("AT&amp;T") LINK("100%_%41") LINK("a%2Fb") LINK("x%00"),
                 "P>100%_%41 P>AT&T P>b P>x%00 P>\u00E9+a");
    EXPECT_LINKS(BODY "<a href='http://example.org/A.html'><a href='./A.htm'><a href='./.html'>"
                      "<a href='./A.html#part'><a href='.html'><a href><a name='./A.html'>"
                      "<link href='./A.html'>" LINK("Image%7EA"),
                 "");
    EXPECT_LINKS(BODY "<a href='./~/A.html'>", "P>A");
}

Test(wiki_html, markup_that_is_not_well_formed)
{
    EXPECT_LINKS("<DIV ID=bodyContent>1 < 2 & <b><i></b><A title='a > b' HREF = ./A.html>"
                 "<a href=\"./B.html\"href=\"./No.html\"></span>",
                 "P>A P>B");
}

Test(wiki_html, comments_and_scripts_hide_markup)
{
    EXPECT_LINKS(BODY "<!-- </div>" LINK("No") " --><script>'</div>" LINK(
                     "No") "'</SCRIPT>"
                           "<script src='x' /><img alt='</div>'>" LINK("A"),
                 "P>A");
}

/* At 2 MiB each, a quadratic scan would outlast the limit on a test many times over. */
Test(wiki_html, pathological_markup)
{
    const char *const units[] = {"<", "<div>", "<a ", "<a b='", "<!--", "<script>", "<!"};
    for (size_t i = 0; i < PRG_COUNT_OF(units); i++) {
        char *junk = repeated(units[i], 2 * PRG_MIB / strlen(units[i]));
        EXPECT_LINKS(test_format(BODY LINK("A") "%s", junk), "P>A");
    }
}

Test(wiki_html, bad_lines_are_errors)
{
    ASSERT_CONTAINS(convert_lines("A:<html></html>\n<p>more\n").message,
                    "pages: line 2: \"<p>more\" has no colon");
    ASSERT_CONTAINS(convert_lines("A:<html></html>\n:<html></html>\n").message, "pages: line 2: ");
    ASSERT_CONTAINS(convert_lines("A:<html></html>\nB:<html>" BODY).message,
                    "pages: line 2: the file ends before </html>");
    ASSERT_CONTAINS(convert_lines(test_format("A:<html>%s\n", repeated("x", 8 * PRG_MIB))).message,
                    "pages: line 1: this line is longer than the limit");
}

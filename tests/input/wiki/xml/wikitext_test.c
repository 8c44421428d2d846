#include "input/wiki/dumps.h"

#include "input/wiki/title.h"
#include "input/wiki/xml/wikitext.h"

static prg_status list_target(void *context, char *target, size_t length, prg_error *error)
{
    (void)error;
    char **list = context;
    *list = test_format("%s%s%.*s", *list, **list ? "," : "", (int)length, target);
    return PRG_OK;
}

/* The copy has no terminator, so that a sanitizer sees any look past its end. */
static char *targets_in(const char *wikitext)
{
    size_t length = strlen(wikitext);
    char *copy = memcpy(test_alloc(length), wikitext, length);
    char *list = "";
    ASSERT_OK(prg_scan_wikitext(copy, length, list_target, &list, &err));
    return list;
}

#define EXPECT_LINKS(wikitext, expected) cr_expect_str_eq(targets_in(wikitext), expected)

Test(wikitext, what_is_a_link)
{
    EXPECT_LINKS("[[A]]s and [[B c|label]]", "A,B c");
    EXPECT_LINKS("[[A|a [b] c\nd]]", "A");
    EXPECT_LINKS("[[A|]]]", "A");
    EXPECT_LINKS("[[File:X.png|thumb|a [[A]] b]]", "A");
    EXPECT_LINKS("{{Box|a=[[A]]}}", "A");
    EXPECT_LINKS("[[Broken [[A]]", "A");
    EXPECT_LINKS("[[[[A]]]]", "A");
    EXPECT_LINKS("<code>[[A]]</code>", "A");
}

Test(wikitext, what_is_no_link)
{
    const char *const texts[] = {
        "[[[A]]]",   "[[A|]]",    "[[]]",   "[[|A]]",  "[[A\n]]", "[[A]",      "[[A|b",
        "[[A|b]",    "[[A] ]",    "[ [A]]", "[[A<b]]", "[[A>]]",  "[[{{A}}]]", "{{Main|A}}",
        "[[A\x7F]]", "&#91;[A]]", "[[",     "[[A",     "[[A|",    "<",         "<ref",
    };
    for (size_t i = 0; i < PRG_COUNT_OF(texts); i++)
        EXPECT_LINKS(texts[i], "");
}

Test(wikitext, comments_are_deleted)
{
    EXPECT_LINKS("<!-- [[No]] -->[[A]]", "A");
    EXPECT_LINKS("[[Tar<!-- x -->get]]", "Target");
    EXPECT_LINKS("[<!---->[A]]", "A");
    EXPECT_LINKS("[[A]]<!-- [[No]]", "A");
    EXPECT_LINKS("<!--> [[No]] -->", "");
}

Test(wikitext, inclusion_tags)
{
    EXPECT_LINKS("[[A<includeonly>[[No]]</includeonly>B]]", "AB");
    EXPECT_LINKS("[[A]]<includeonly>[[No]]", "A");
    EXPECT_LINKS("<includeonly/>[[A]]", "A");
    EXPECT_LINKS("[[<noinclude>A</noinclude>]][[<onlyinclude x>B</ONLYINCLUDE>]]", "A,B");
}

Test(wikitext, opaque_elements_hide_and_break_links)
{
    const char *const names[] = {"nowiki",       "pre",     "math",     "chem",
                                 "ce",           "source",  "score",    "syntaxhighlight",
                                 "timeline",     "hiero",   "graph",    "mapframe",
                                 "templatedata", "maplink", "inputbox", "categorytree",
                                 "charinsert"};
    for (size_t i = 0; i < PRG_COUNT_OF(names); i++)
        EXPECT_LINKS(test_format("<%s>[[No]]</%s>[[N<%s/>o]][[A]]", names[i], names[i], names[i]),
                     "A");
    EXPECT_LINKS("<NoWiki a=\"b\">[[No]]</nowiki\n >", "");
    EXPECT_LINKS("[[A|<math>]]x</math>]]", "A");
}

Test(wikitext, nested_elements_are_texts_of_their_own)
{
    const char *const names[] = {"ref", "references", "gallery", "poem", "imagemap", "indicator"};
    for (size_t i = 0; i < PRG_COUNT_OF(names); i++)
        EXPECT_LINKS(test_format("[[A|a<%s>[[B]]</%s>]]", names[i], names[i]), "B,A");
    EXPECT_LINKS("<ref>[[No</ref>]]", "");
    EXPECT_LINKS("<ref><!-- [[No]]</ref>[[A]]", "A");
    EXPECT_LINKS("<poem><ref><nowiki>[[No]]</nowiki>[[A]]</ref>[[B]]</poem>", "A,B");
}

Test(wikitext, what_opens_first_wins)
{
    EXPECT_LINKS("<nowiki><!--</nowiki>[[A]]-->", "A");
    EXPECT_LINKS("<!--<nowiki>-->[[A]]</nowiki>", "A");
    EXPECT_LINKS("<pre><pre></pre>[[A]]</pre>", "A");
}

Test(wikitext, tags_that_open_nothing)
{
    EXPECT_LINKS("<nowiki>[[A]]", "A");
    EXPECT_LINKS("<nowiki />[[A]]<nowiki>x</nowiki>", "A");
    EXPECT_LINKS("<center>[[A]]</ce><prefix>[[B]]</pre>", "A,B");
    EXPECT_LINKS("<pre>[[A]]</prefix>", "A");
}

/* At 4 MiB each, a quadratic scan would outlast the limit on a test many times over. */
Test(wikitext, pathological_markup_is_scanned_to_its_end)
{
    const char *const units[] = {"[[",
                                 "[[a|",
                                 "[[a|]x",
                                 "<ref>",
                                 "<ref ",
                                 "<nowiki></nowiki",
                                 "<",
                                 "]]",
                                 "<poem><ref><gallery>",
                                 "<pre></pre   "};
    for (size_t i = 0; i < PRG_COUNT_OF(units); i++) {
        char *text = repeated(units[i], 4 * PRG_MIB / strlen(units[i]));
        EXPECT_LINKS(test_format("%s [[End]]", text), "End");
    }
}

static char *normalised(const char *target)
{
    prg_title title;
    bool had_colon;
    size_t length = strlen(target);
    if (!prg_normalise_title(memcpy(test_alloc(length), target, length), length, &title,
                             &had_colon))
        return "(too long)";
    return test_format("%.*s", (int)title.length, title.bytes);
}

#define EXPECT_TITLE(target, expected) cr_expect_str_eq(normalised(target), expected)

Test(wiki_title, percent_escapes)
{
    EXPECT_TITLE("%C3%89lan%20vital", "\u00C9lan_vital");
    EXPECT_TITLE("C++", "C++");
    EXPECT_TITLE("100% %zz %4", "100%_%zz_%4");
    EXPECT_TITLE("%2541", "%41");
    EXPECT_TITLE("%26eacute;", "\u00E9");
}

Test(wiki_title, entities)
{
    EXPECT_TITLE("&eacute;&#233;&#xE9;&#Xe9;", "\u00E9\u00E9\u00E9\u00E9");
    EXPECT_TITLE("AT&T &amp; &amp;amp; &nosuch; &#; &#1", "AT&T_&_&amp;_&nosuch;_&");
    EXPECT_TITLE("&AElig;&zwnj;&apos;&fjlig;&CounterClockwiseContourIntegral;",
                 "\u00C6\u200C'fj\u2233");
    EXPECT_TITLE("&#0;&#xD800;&#99999999999;", "\uFFFD\uFFFD\uFFFD");
}

Test(wiki_title, only_entities_bring_nfc)
{
    EXPECT_TITLE("E&#769;", "\u00C9");
    EXPECT_TITLE("E\u0301", "E\u0301");
    EXPECT_TITLE("E\u0301#&amp;", "\u00C9");
}

Test(wiki_title, spaces_and_direction_marks)
{
    EXPECT_TITLE(" _a  _b_ ", "a_b");
    EXPECT_TITLE("a\u00A0\u1680\u180E\u2000\u200A\u2028\u2029\u202F\u205F\u3000&nbsp;b", "a_b");
    EXPECT_TITLE("\u200Ea\u200F\u202A\u202C\u202E\u202Cb \u200E c", "ab_c");
    EXPECT_TITLE("a\u200B\u00A1\u3001\xE2\x80", "a\u200B\u00A1\u3001\xE2\x80");
}

Test(wiki_title, colons_and_fragments)
{
    EXPECT_TITLE(" : a: b", "a:_b");
    EXPECT_TITLE("::a", ":a");
    EXPECT_TITLE("a #b#c", "a");
    EXPECT_TITLE("a%23b", "a");
    EXPECT_TITLE("a&#35;b", "a");
    EXPECT_TITLE("#a", "");
    EXPECT_TITLE(" :", "");
}

Test(wiki_title, length)
{
    EXPECT_TITLE(repeated("x", PRG_MAX_TITLE_BYTES), repeated("x", PRG_MAX_TITLE_BYTES));
    EXPECT_TITLE(repeated("x", PRG_MAX_TITLE_BYTES + 1), "(too long)");
    EXPECT_TITLE(repeated("&#x1D160;", PRG_MAX_TITLE_BYTES / 4), "(too long)");
    EXPECT_TITLE(test_format("a#%s", repeated("&", PRG_MIB)), "a");
}

static char *capitalised(const char *title)
{
    prg_title capital;
    if (!prg_capitalise_title((prg_name){title, strlen(title)}, &capital))
        return "(the same)";
    return test_format("%.*s", (int)capital.length, capital.bytes);
}

Test(wiki_title, capitals_are_one_to_one)
{
    cr_expect_str_eq(capitalised("ab"), "Ab");
    cr_expect_str_eq(capitalised("\u00E9a"), "\u00C9a");
    cr_expect_str_eq(capitalised("\u0250a"), "\u2C6Fa");
    const char *const unchanged[] = {"", "Ab", "1a", "\u00DFa", "\xFF"};
    for (size_t i = 0; i < PRG_COUNT_OF(unchanged); i++)
        cr_expect_str_eq(capitalised(unchanged[i]), "(the same)");
}

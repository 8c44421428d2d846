/* The addresses of wikis' pages. The expected ones are those that the wikis themselves use. */
#include "input/wiki/dumps.h"
#include "store/fields/wiki_url.h"
#include "support/contents.h"
#include "support/programs.h"

SCRATCH_SUITE(wiki_url);

static char *url_of(const char *database, const char *title)
{
    char pattern[PRG_MAX_URL_PATTERN_BYTES + 1];
    char *url = test_alloc(PRG_URL_BOUND(strlen(title)) + 1);
    prg_wikimedia_url_pattern(database, pattern);
    url[prg_format_wiki_url(pattern, (prg_name){title, strlen(title)}, url)] = '\0';
    return url;
}

Test(wiki_url, only_wikimedias_names_have_a_host)
{
    cr_assert_str_eq(url_of("zh_min_nanwiki", "A"), "https://zh-min-nan.wikipedia.org/wiki/A");
    cr_assert_str_eq(url_of("simplewiktionary", "a"), "https://simple.wiktionary.org/wiki/a");
    cr_assert_str_eq(url_of("commonswiki", "A"), "https://commons.wikimedia.org/wiki/A");
    const char *const own[] = {"my_wiki", "my_own_wiki", "wiki", "wikidb", "companywiki", "", "a"};
    for (size_t i = 0; i < PRG_COUNT_OF(own); i++)
        cr_assert_str_empty(url_of(own[i], "A"), "%s", own[i]);
}

Test(wiki_url, titles_are_escaped_as_mediawiki_does_it)
{
    cr_assert_str_eq(
        url_of("enwiki", "AC/DC: Who? (C++ & \"é\"), 100%!'"),
        "https://en.wikipedia.org/wiki/AC/DC:_Who%3F_(C%2B%2B_%26_%22%C3%A9%22),_100%25!%27");
}

Test(wiki_url, a_prefix_that_the_wiki_does_not_know_gives_none)
{
    cr_assert_str_empty(url_of("enwiki", "ns828:Yesno"));
    cr_assert_str_empty(url_of("enwiki", ":Category:Rivers"));
    ASSERT_CONTAINS(url_of("enwiktionary", "ns:a"), "/wiki/ns:a");
    ASSERT_CONTAINS(url_of("enwiktionary", "ns1"), "/wiki/ns1");
}

Test(wiki_url, mywiki_is_burmese_only_in_wikimedias_files)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0)");
    write_table("redirect", REDIRECT_COLUMNS, "");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'A')");
    write_text("export.xml",
               "<mediawiki><siteinfo><dbname>mywiki</dbname></siteinfo><page><title>A</title>"
               "<ns>0</ns><revision><text>x</text></revision></page></mediawiki>");
    run_ok("sed -i s/testwiki/mywiki/ *.sql && prgraph-convert -q *.sql -o own.prg && "
           "prgraph-convert -q export.xml -o export.prg && "
           "for f in *.sql; do mv $f mywiki-20240501-$f; done; prgraph-convert -q *.sql -o "
           "burmese.prg");
    cr_assert_str_eq(contents_of("own.prg").nodes, "A page_id=1 title=A");
    cr_assert_str_eq(contents_of("export.prg").nodes, "A title=A");
    ASSERT_CONTAINS(contents_of("burmese.prg").nodes, "url=https://my.wikipedia.org/wiki/A");
}

Test(wiki_url, a_whole_database_is_private_whatever_its_name)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0)");
    write_table("redirect", REDIRECT_COLUMNS, "");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'A')");
    run_ok(
        "prgraph-convert -q *.sql -o tables.prg && cat *.sql | prgraph-convert -q - -o whole.prg");
    cr_assert_str_eq(contents_of("tables.prg").nodes,
                     "A page_id=1 title=A url=https://test.wikipedia.org/wiki/A");
    cr_assert_str_eq(contents_of("whole.prg").nodes, "A page_id=1 title=A");
}

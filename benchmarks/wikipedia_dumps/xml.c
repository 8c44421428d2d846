/* pages-articles: 110 GB at full size. Articles are prose in a made-up language, with links,
 * references, templates, tables and comments, mixed to compress about as the real text does. */
#include "model.h"

#include <math.h>
#include <string.h>

#define MEAN_ARTICLE_BYTES 9500
#define MEAN_OTHER_BYTES 4000
#define MAX_TEXT_BYTES 500000
#define VOCABULARY 200000
/* The dump leaves out talk and user pages, which are most of the others. */
#define OTHERS_PER_DUMPED_ONE 8

typedef struct {
    wiki *w;
    bool is_article;
    uint64_t topic;
    uint64_t last_word;
} author;

static uint64_t below(const author *a, uint64_t limit)
{
    return (random_bits(a->w) >> 16) % limit;
}

/* Frequencies fall as 1 / rank. */
static uint64_t zipf(uint64_t bits, uint64_t count)
{
    return (uint64_t)pow((double)count, fraction_of(bits)) - 1;
}

/* A word is a usual successor of the last, one of the article's topic, or any. */
static char *put_words(char *out, author *a, uint64_t count)
{
    for (uint64_t i = 0; i < count; i++) {
        uint64_t choice = below(a, 10);
        uint64_t bits = random_bits(a->w);
        if (choice < 4)
            bits = mix(a->last_word * 8 + below(a, 3));
        else if (choice < 6)
            bits = mix(a->topic + below(a, 40));
        a->last_word = zipf(bits, VOCABULARY);
        out = put_word(i > 0 ? stpcpy(out, " ") : out, a->last_word);
    }
    return out;
}

static char *put_link(char *out, author *a)
{
    uint64_t choice = below(a, 100);
    page target = {choice < 72 ? ARTICLE : choice < 92 ? REDIRECT : MISSING, 0};
    uint64_t count = count_of(a->w, target.kind);
    target.index = choice % 2 ? mix(zipf(random_bits(a->w), count)) % count : below(a, count);
    a->w->links += a->is_article;
    count_links_from_articles(a->w, target, a->is_article);

    char *title = stpcpy(out, "[[");
    out = put_title(title, a->w, target, ' ', "'");
    if (below(a, 4) == 0)
        *title = (char)(*title - 'A' + 'a');
    if (below(a, 30) == 0)
        out = put_words(stpcpy(out, "#"), a, 2);
    if (below(a, 3) == 0)
        out = put_words(stpcpy(out, "|"), a, 2);
    return stpcpy(out, "]]");
}

static char *put_reference(char *out, author *a)
{
    out = put_words(stpcpy(out, "&lt;ref name=&quot;"), a, 1);
    if (below(a, 4) == 0)
        return stpcpy(out, "&quot; /&gt;");
    out = put_words(stpcpy(out, "&quot;&gt;{{cite web |url=https://www."), a, 1);
    out = put_decimal(stpcpy(out, ".org/news/"), below(a, 10000000));
    out = put_words(stpcpy(out, " |title="), a, 3 + below(a, 6));
    out = stpcpy(out, " |publisher=");
    out = below(a, 4) == 0 ? put_link(out, a) : put_words(out, a, 2);
    out = put_decimal(stpcpy(out, " |access-date="), 1 + below(a, 28));
    out = put_decimal(stpcpy(out, " March "), 2005 + below(a, 21));
    return stpcpy(out, "}}&lt;/ref&gt;");
}

static char *put_sentence(char *out, author *a)
{
    out = put_words(out, a, 3 + below(a, 10));
    if (below(a, 5) < 2)
        out = put_link(stpcpy(out, " "), a);
    out = stpcpy(put_words(stpcpy(out, below(a, 3) ? " " : ", "), a, 3 + below(a, 10)), ".");
    if (below(a, 4) == 0)
        out = put_reference(out, a);
    return stpcpy(out, " ");
}

static char *put_paragraph(char *out, author *a)
{
    uint64_t choice = below(a, 20);
    if (choice < 6)
        out = stpcpy(put_words(stpcpy(out, "== "), a, 2), " ==\n");
    else if (choice == 6)
        out = stpcpy(put_words(stpcpy(out, "&lt;!-- "), a, 8), " --&gt;\n");
    for (uint64_t lines = 2 + below(a, 6); lines > 0; lines--) {
        if (choice < 17) {
            out = put_sentence(out, a);
            continue;
        }
        out =
            put_decimal(stpcpy(out, "|-\n| style=&quot;text-align:left&quot; | "), below(a, 2000));
        out = below(a, 2) ? put_link(stpcpy(out, " || "), a) : put_words(stpcpy(out, " || "), a, 3);
        out = stpcpy(out, "\n");
    }
    return stpcpy(out, "\n\n");
}

static char *put_text(char *out, author *a)
{
    double normal =
        sqrt(-2 * log(1 - random_fraction(a->w))) * cos(2 * M_PI * random_fraction(a->w));
    double mean = a->is_article ? MEAN_ARTICLE_BYTES : MEAN_OTHER_BYTES;
    const char *end = out + (size_t)fmin(mean * exp(normal - 0.5), MAX_TEXT_BYTES);
    out = stpcpy(put_words(stpcpy(out, "{{Short description|"), a, 4), "}}\n");
    while (out < end)
        out = put_paragraph(out, a);
    for (uint64_t categories = 1 + below(a, 8); categories > 0; categories--) {
        out = stpcpy(put_words(stpcpy(out, "\n[[Category:"), a, 3), "]]");
        a->w->links += a->is_article;
    }
    return out;
}

static char *put_full_title(char *out, const wiki *w, page what)
{
    return put_title(stpcpy(out, what.kind == OTHER ? "Template:" : ""), w, what, ' ', "'");
}

static void write_page(wiki *w, page what, uint64_t id)
{
    author a = {w, what.kind == ARTICLE, random_bits(w), 0};
    page target = redirect_target(w, what.index);
    char *out = put_full_title(stpcpy(output_start(), "  <page>\n    <title>"), w, what);
    out = put_decimal(stpcpy(out, "</title>\n    <ns>"), what.kind == OTHER ? 10 : 0);
    out = stpcpy(put_decimal(stpcpy(out, "</ns>\n    <id>"), id), "</id>\n");
    if (what.kind == REDIRECT)
        out = stpcpy(put_full_title(stpcpy(out, "    <redirect title=\""), w, target), "\" />\n");
    out = put_decimal(stpcpy(out, "    <revision>\n      <id>"), below(&a, 1300000000));
    out = put_decimal(stpcpy(out, "</id>\n      <parentid>"), below(&a, 1300000000));
    out = put_decimal(stpcpy(out, "</parentid>\n      <timestamp>2026-09-"), 10 + below(&a, 20));
    out = stpcpy(out, "T12:00:00Z</timestamp>\n      <contributor>\n        <username>");
    out = put_decimal(stpcpy(put_words(out, &a, 1), "</username>\n        <id>"), a.last_word);
    out = put_words(stpcpy(out, "</id>\n      </contributor>\n      <comment>"), &a, 6);
    out = stpcpy(out, "</comment>\n      <model>wikitext</model>\n"
                      "      <format>text/x-wiki</format>\n      <text xml:space=\"preserve\">");
    if (what.kind == REDIRECT)
        out = stpcpy(put_full_title(stpcpy(out, "#REDIRECT [["), w, target), "]]");
    else
        out = put_text(out, &a);
    out = stpcpy(out, "</text>\n      <sha1>");
    for (int digit = 0; digit < 31; digit++)
        *out++ = "0123456789abcdefghijklmnopqrstuvwxyz"[below(&a, 36)];
    output_advance(stpcpy(out, "</sha1>\n    </revision>\n  </page>\n"));
}

void write_xml(wiki *w)
{
    char *out =
        stpcpy(output_start(), "<mediawiki xmlns=\"http://www.mediawiki.org/xml/export-0.11/\" "
                               "version=\"0.11\">\n  <siteinfo>\n    <dbname>");
    output_advance(stpcpy(stpcpy(out, w->database),
                          "</dbname>\n    <case>first-letter</case>\n  </siteinfo>\n"));
    page what;
    for (uint64_t id = 1; id <= w->groups * page_ids.range; id++)
        if (page_with_id(w, &page_ids, id, &what) &&
            (what.kind != OTHER || what.index % OTHERS_PER_DUMPED_ONE == 0))
            write_page(w, what, id);
    output_advance(stpcpy(output_start(), "</mediawiki>\n"));
}

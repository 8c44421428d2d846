/* The rows of page_props: 40 M at full size, of which a quarter are Wikidata ids. */
#include "model.h"

#include <string.h>

#define MOST_BLOB_BYTES 8192
/* Pages that are no articles get ids from here on, which no article has. */
#define FIRST_OTHER_ITEM UINT64_C(5000000000)

static char *put_nothing(char *out, wiki *w, page what)
{
    (void)w;
    (void)what;
    return out;
}

static char *put_name(char *out, wiki *w, page what)
{
    return put_title(out, w, what, ' ', "\\'");
}

static char *put_markup(char *out, wiki *w, page what)
{
    return stpcpy(put_name(stpcpy(out, "<i class=\\\"title\\\">"), w, what), "</i>");
}

static char *put_image(char *out, wiki *w, page what)
{
    out = stpcpy(put_title(out, w, what, '_', "\\'"), "_(");
    return stpcpy(put_decimal(out, 1900 + random_bits(w) % 126), ").jpg");
}

static char *put_description(char *out, wiki *w, page what)
{
    (void)what;
    out = put_word(out, random_bits(w) % 200);
    for (uint64_t words = 1 + random_bits(w) % 6; words > 0; words--)
        out = put_word(stpcpy(out, " "), random_bits(w) % 5000);
    return out;
}

/* Noise, as compressed data is, with mysqldump's escapes. */
static char *put_blob(char *out, wiki *w, page what)
{
    static const char escapes[256] = {['\0'] = '0', ['\n'] = 'n',  ['\r'] = 'r', [0x1A] = 'Z',
                                      ['"'] = '"',  ['\''] = '\'', ['\\'] = '\\'};
    (void)what;
    for (uint64_t bytes = random_bits(w) % MOST_BLOB_BYTES; bytes > 0; bytes--) {
        uint8_t byte = (uint8_t)random_bits(w);
        if (escapes[byte])
            *out++ = '\\';
        *out++ = (char)(escapes[byte] ? escapes[byte] : byte);
    }
    return out;
}

static char *put_item(char *out, wiki *w, page what)
{
    uint64_t item = what.kind == ARTICLE ? item_of(w, what.index)
                                         : FIRST_OTHER_ITEM + what.index * PAGE_KINDS + what.kind;
    w->articles_with_item += what.kind == ARTICLE;
    return put_decimal(stpcpy(out, "Q"), item);
}

/* In the order of their names, which is part of the table's key. */
static const struct {
    const char *name;
    char *(*put_value)(char *out, wiki *w, page what);
    double shares[MISSING]; /* of the articles, redirects and other pages that have it */
} properties[] = {
    {"defaultsort", put_name, {0.35, 0.1, 0.04}},
    {"disambiguation", put_nothing, {0.05, 0, 0}},
    {"displaytitle", put_markup, {0.15, 0, 0.01}},
    {"newsectionlink", put_nothing, {0, 0, 0.05}},
    {"noindex", put_nothing, {0, 0, 0.2}},
    {"page_image_free", put_image, {0.55, 0, 0}},
    {"templatedata", put_blob, {0, 0, 0.0005}},
    {"wikibase-shortdesc", put_description, {0.85, 0.02, 0}},
    {"wikibase_item", put_item, {1, 0.005, 0.06}},
};

void write_properties(wiki *w, table *t)
{
    page what;
    for (uint64_t id = 1; id <= w->groups * page_ids.range; id++) {
        if (!page_with_id(w, &page_ids, id, &what))
            continue;
        for (size_t p = 0; p < sizeof properties / sizeof *properties; p++) {
            double share = properties[p].shares[what.kind];
            if (share == 0 || random_fraction(w) >= share ||
                (properties[p].put_value == put_item && what.kind == ARTICLE &&
                 item_of(w, what.index) == 0))
                continue;
            char *out = stpcpy(stpcpy(stpcpy(begin_row(t, id), "'"), properties[p].name), "','");
            output_advance(stpcpy(properties[p].put_value(out, w, what), "',NULL)"));
        }
    }
}

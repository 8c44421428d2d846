#include "store/fields/wiki_url.h"

#include <stdio.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"
#define PATTERN_BYTES (PRG_MAX_URL_PATTERN_BYTES + 1)

static const char *const wikis_without_language[][2] = {
    {"commonswiki", "commons.wikimedia.org"}, {"incubatorwiki", "incubator.wikimedia.org"},
    {"mediawikiwiki", "www.mediawiki.org"},   {"metawiki", "meta.wikimedia.org"},
    {"sourceswiki", "wikisource.org"},        {"specieswiki", "species.wikimedia.org"},
    {"testwiki", "test.wikipedia.org"},       {"wikidatawiki", "www.wikidata.org"}};

static const char *const projects[] = {"wiki",       "wikibooks",   "wikinews",   "wikiquote",
                                       "wikisource", "wikiversity", "wikivoyage", "wiktionary"};

/* The languages whose code is not just two or three letters. Any other name of this shape, such as
 * that of "my_own_wiki", is somebody's own. */
static const char *const long_languages[] = {"bat_smg", "be_x_old",     "cbk_zam",    "fiu_vro",
                                             "map_bms", "nds_nl",       "roa_rup",    "roa_tara",
                                             "simple",  "zh_classical", "zh_min_nan", "zh_yue"};

static bool is_language(const char *code)
{
    for (size_t i = 0; i < PRG_COUNT_OF(long_languages); i++)
        if (strcmp(code, long_languages[i]) == 0)
            return true;
    size_t letters = strspn(code, LETTERS);
    return code[letters] == '\0' && (letters == 2 || letters == 3);
}

void prg_wikimedia_url_pattern(const char *database, char pattern[PRG_MAX_URL_PATTERN_BYTES + 1])
{
    pattern[0] = '\0';
    for (size_t w = 0; w < PRG_COUNT_OF(wikis_without_language); w++)
        if (strcmp(database, wikis_without_language[w][0]) == 0)
            (void)snprintf(pattern, PATTERN_BYTES, "https://%s/wiki/$1",
                           wikis_without_language[w][1]);

    char language[16];
    for (size_t p = 0; p < PRG_COUNT_OF(projects) && !pattern[0]; p++) {
        size_t length = strlen(database) - strlen(projects[p]);
        if (length >= sizeof language || strcmp(database + length, projects[p]) != 0)
            continue;
        (void)snprintf(language, sizeof language, "%.*s", (int)length, database);
        if (!is_language(language))
            return;
        for (char *gap; (gap = strchr(language, '_'));)
            *gap = '-';
        (void)snprintf(pattern, PATTERN_BYTES, "https://%s.%s.org/wiki/$1", language,
                       p == 0 ? "wikipedia" : projects[p]);
    }
}

static bool needs_escape(unsigned char c)
{
    bool is_letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    return !is_letter && !(c >= '0' && c <= ';') && !strchr("_-.,/()@$!*~", c);
}

/* Whether the title begins with a prefix that only prgraph knows: ":", or one like "ns130:". */
static bool has_made_up_prefix(prg_name title)
{
    size_t at = title.length > 2 && memcmp(title.bytes, "ns", 2) == 0 ? 2 : 0;
    while (at >= 2 && at < title.length && title.bytes[at] >= '0' && title.bytes[at] <= '9')
        at++;
    return at != 2 && at < title.length && title.bytes[at] == ':';
}

size_t prg_format_wiki_url(const char *pattern, prg_name title, char *url)
{
    const char *mark = strstr(pattern, "$1");
    if (!mark || has_made_up_prefix(title))
        return 0;
    char *end = mempcpy(url, pattern, (size_t)(mark - pattern));
    for (size_t i = 0; i < title.length; i++) {
        unsigned char c = title.bytes[i] == ' ' ? '_' : (unsigned char)title.bytes[i];
        if (needs_escape(c)) {
            *end++ = '%';
            *end++ = "0123456789ABCDEF"[c / 16];
            *end++ = "0123456789ABCDEF"[c % 16];
        } else {
            *end++ = (char)c;
        }
    }
    return (size_t)(stpcpy(end, mark + 2) - url);
}

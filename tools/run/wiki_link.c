#include "run/wiki_link.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"

static const char *const wikis_without_language[][2] = {
    {"commonswiki", "commons.wikimedia.org"}, {"incubatorwiki", "incubator.wikimedia.org"},
    {"mediawikiwiki", "www.mediawiki.org"},   {"metawiki", "meta.wikimedia.org"},
    {"sourceswiki", "wikisource.org"},        {"specieswiki", "species.wikimedia.org"},
    {"testwiki", "test.wikipedia.org"},       {"wikidatawiki", "www.wikidata.org"}};

static const char *const projects[] = {"wiki",       "wikibooks",   "wikinews",   "wikiquote",
                                       "wikisource", "wikiversity", "wikivoyage", "wiktionary"};

/* "en", "zh_min_nan" or "simple". A wiki with another name is somebody's own. */
static bool is_language(const char *code)
{
    size_t first_part = strspn(code, LETTERS);
    return code[strspn(code, LETTERS "_")] == '\0' &&
           (first_part == 2 || first_part == 3 || strcmp(code, "simple") == 0);
}

wiki_host wiki_host_of(const char *database)
{
    wiki_host host = {""};
    for (size_t w = 0; w < COUNT_OF(wikis_without_language); w++)
        if (strcmp(database, wikis_without_language[w][0]) == 0)
            (void)stpcpy(host.name, wikis_without_language[w][1]);

    char language[24] = "";
    for (size_t p = 0; p < COUNT_OF(projects) && !host.name[0]; p++) {
        size_t length = strlen(database) - strlen(projects[p]);
        if (length >= sizeof language || strcmp(database + length, projects[p]) != 0)
            continue;
        (void)snprintf(language, sizeof language, "%.*s", (int)length, database);
        if (!is_language(language))
            break;
        for (char *gap; (gap = strchr(language, '_'));)
            *gap = '-';
        (void)snprintf(host.name, sizeof host.name, "%s.%s.org", language,
                       p == 0 ? "wikipedia" : projects[p]);
    }
    return host;
}

void write_wiki_address(html_writer *html, const wiki_host *host, const char *title)
{
    html_markup(html, "https://%s/wiki/", host->name);
    for (const unsigned char *c = (const unsigned char *)title; *c; c++) {
        if (isalnum(*c) || strchr(" _-.,:/()", *c))
            html_markup(html, "%c", *c == ' ' ? '_' : *c);
        else
            html_markup(html, "%%%02X", *c);
    }
}

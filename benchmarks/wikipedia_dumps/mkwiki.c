/* mkwiki.c: dumps of made-up wikis, for the benchmarks. The same arguments give the same bytes. */
#include "model.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: mkwiki [-m] SCALE page|redirect|linktarget|pagelinks|page_props|xml [LANGUAGE]\n"
    "Writes that dump of a wiki SCALE times the size of the English Wikipedia (0.00001 to 40).\n"
    "LANGUAGE, from 1 to 520, picks one of the wikis qaawiki, qabwiki, ... instead. The first has\n"
    "that size and the others ever less. They share some of their Wikidata ids and pagelinks.\n"
    "-m leaves out the pagelinks from outside the main namespace, which are half and no edges.\n"
    "For pagelinks, page_props and xml, standard error gets the counts that a conversion must\n"
    "find, as JSON.\n";

/* NaN, which fails every check, unless all of the text is a number. */
static double number_in(const char *text)
{
    char *rest;
    double number = strtod(text, &rest);
    return *rest == '\0' ? number : (double)NAN;
}

static int refuse(void)
{
    (void)fputs(usage, stderr);
    return 2;
}

static void print_counts(const wiki *w)
{
    if (w->links > 0)
        (void)fprintf(stderr,
                      "{\"articles\": %" PRIu64 ", \"links\": %" PRIu64
                      ", \"links_to_articles\": %" PRIu64 ", \"redirects_followed\": %" PRIu64
                      "}\n",
                      count_of(w, ARTICLE), w->links, w->links_to_articles, w->redirects_followed);
    if (w->articles_with_item > 0)
        (void)fprintf(stderr, "{\"articles_with_wikidata_id\": %" PRIu64 "}\n",
                      w->articles_with_item);
}

int main(int argc, char **argv)
{
    bool main_links_only = argc > 1 && strcmp(argv[1], "-m") == 0;
    argc -= main_links_only;
    argv += main_links_only;
    if (argc != 3 && argc != 4)
        return refuse();
    double groups = number_in(argv[1]) * FULL_GROUPS + 0.5;
    double language = argc == 4 ? number_in(argv[3]) : 0;
    if (!(groups >= 1 && groups < 40 * FULL_GROUPS + 1) ||
        !(language >= argc - 3 && language <= MOST_LANGUAGES && language == floor(language)))
        return refuse();

    wiki w = wiki_in_language((uint64_t)groups, (unsigned)language);
    w.main_links_only = main_links_only;
    if (strcmp(argv[2], "xml") == 0)
        write_xml(&w);
    else if (!write_table(&w, argv[2]))
        return refuse();
    output_flush();
    print_counts(&w);
    return 0;
}

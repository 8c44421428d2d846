/* mkwiki.c: dumps of a made-up wiki, for the benchmarks. The same arguments give the same bytes. */
#include "model.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: mkwiki SCALE page|redirect|linktarget|pagelinks|xml\n"
    "Writes that dump of a wiki SCALE times the size of the English Wikipedia (0.00001 to 40).\n"
    "For pagelinks and xml, standard error gets the counts that a conversion must find, as JSON.\n";

int main(int argc, char **argv)
{
    char *rest = NULL;
    double groups = argc == 3 ? strtod(argv[1], &rest) * FULL_GROUPS + 0.5 : 0;
    bool valid = rest && groups >= 1 && groups < 40 * FULL_GROUPS + 1 && *rest == '\0';
    wiki w = {.groups = valid ? (uint64_t)groups : 0};
    if (valid && strcmp(argv[2], "xml") == 0) {
        write_xml(&w);
    } else if (!valid || !write_table(&w, argv[2])) {
        (void)fputs(usage, stderr);
        return 2;
    }
    output_flush();
    if (w.links > 0)
        (void)fprintf(stderr,
                      "{\"articles\": %" PRIu64 ", \"links\": %" PRIu64
                      ", \"links_to_articles\": %" PRIu64 ", \"redirects_followed\": %" PRIu64
                      "}\n",
                      count_of(&w, ARTICLE), w.links, w.links_to_articles, w.redirects_followed);
    return 0;
}

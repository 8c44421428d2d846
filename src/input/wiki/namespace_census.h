/* namespace_census.h: counting a wiki's pages by namespace, to tell the user where its content is
 * if the graph would miss it. */
#ifndef PRG_INPUT_WIKI_NAMESPACE_CENSUS_H
#define PRG_INPUT_WIKI_NAMESPACE_CENSUS_H

#include "input/wiki/namespaces.h"

#define PRG_CENSUS_NAMESPACES 64

/* How many pages, redirects apart, each namespace has. Each lane starts with a zeroed one. Talk
 * namespaces are not counted, and of too many others only the lowest numbers are. */
typedef struct {
    size_t count;
    int32_t numbers[PRG_CENSUS_NAMESPACES]; /* in rising order */
    uint64_t pages[PRG_CENSUS_NAMESPACES];
} prg_namespace_census;

void prg_namespace_census_add(prg_namespace_census *census, int64_t number, uint64_t pages);
void prg_namespace_census_merge(prg_namespace_census *census, const prg_namespace_census *other);

/* Gives a notice if the user chose no namespaces, and much of the content is outside namespace 0;
 * or if a chosen one is empty. */
void prg_tell_other_content(prg_job *job, const char *file_name, const prg_namespaces *namespaces,
                            const prg_namespace_census *census);
/* The error for a dump with no page to make a node of. It says where the pages are. */
prg_status prg_fail_no_articles(const char *file_name, const prg_namespaces *namespaces,
                                const prg_namespace_census *census, prg_error *err);

#endif

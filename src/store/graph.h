/* graph.h: the definition of prg_graph, an open graph file. Nothing in it changes once it is open,
 * so any thread may read it. */
#ifndef PRG_STORE_GRAPH_H
#define PRG_STORE_GRAPH_H

#include "job/job.h"
#include "store/format.h"

#include <prgraph/graph.h>

/* A graph's fields (fields/field_list.h). A zeroed list is empty. */
typedef struct {
    prg_field_list_head head;
    char *text; /* the section's chunk, which the names point into */
    /* The stored fields, and then those that are made from the name. */
    size_t count;
    prg_node_field fields[PRG_MAX_FIELDS];
    size_t title; /* the indexes of these two, if the names are titles */
    size_t url;
    char url_pattern[PRG_MAX_URL_PATTERN_BYTES + 1]; /* empty if the wiki's address is unknown */
} prg_field_list;

struct prg_graph {
    prg_job *job;
    prg_file file;
    prg_graph_info info;
    prg_counts counts;
    prg_section sections[PRG_SECTION_KINDS];
    char *property_text;
    prg_property *properties;
    size_t property_count;
    prg_field_list fields;
};

/* The value of a property, or NULL. */
const char *prg_find_property(const prg_graph *graph, const char *key);

/* Like prg_graph_open, for a file that is open. *out owns the file, which is closed on failure.
 */
prg_status prg_graph_adopt(prg_job *job, prg_file *file, prg_graph **out, prg_error *err);

/* The number of nodes in a full column, which is also that of rows in a full range. */
static inline size_t prg_column_width(const prg_graph *graph)
{
    return (size_t)1 << graph->counts.column_bits;
}

/* The number of nodes in a given column, or of rows in a given range: the last may not be full. */
static inline size_t prg_column_nodes(const prg_graph *graph, uint64_t column)
{
    return prg_min(prg_column_width(graph), graph->info.nodes - column * prg_column_width(graph));
}

#endif

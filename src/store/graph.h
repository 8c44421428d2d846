/* graph.h: the inside of an open graph. Nothing in it changes, so any thread may read it. */
#ifndef PRG_STORE_GRAPH_H
#define PRG_STORE_GRAPH_H

#include "job/job.h"
#include "store/format.h"

#include <prgraph/graph.h>

struct prg_graph {
    prg_job *job;
    prg_file file;
    prg_graph_info info;
    prg_counts counts;
    prg_section sections[PRG_SECTION_KINDS];
    char *property_text;
    prg_property *properties;
    size_t property_count;
};

/* The nodes in a full column, and the rows in a full range. */
static inline size_t prg_column_width(const prg_graph *graph)
{
    return (size_t)1 << graph->counts.column_bits;
}

/* The nodes in a given column, or the rows in a given range: the last may not be full. */
static inline size_t prg_column_nodes(const prg_graph *graph, uint64_t column)
{
    return prg_min(prg_column_width(graph), graph->info.nodes - column * prg_column_width(graph));
}

#endif

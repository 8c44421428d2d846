/* build.h: the stages that make one graph file, in order.
 *
 *     list      names from graph files, labels and removals        numbering/guests.h
 *     read      the intake records the input's edges on tapes      numbering/intake.h
 *     number    nodes are numbered in name order, names written    numbering/numbering.h
 *     carry     the graph files' fields and edges join in          graphs/graph_inputs.h
 *     order     if asked for, nodes get positions by communities   order/ordering.h
 *     sort      edges are renumbered and sorted into runs          edge_sort.h
 *     write     runs are merged into blocks, a column at a time
 *     describe  values and aliases are sorted and written          write_fields.h
 *
 * An input format that numbers the nodes itself (a wiki's SQL or XML dump) skips the intake, and
 * can have no guests. The stages use one share of the budget, one after the other. The input's
 * parser runs at the same time as the intake, and so gets a part of that share; the graph file's
 * writer, the guests and the spool of fields last throughout, and have shares of their own. */
#ifndef PRG_CONVERT_BUILD_H
#define PRG_CONVERT_BUILD_H

#include "base/io/file_list.h"
#include "convert/feed.h"
#include "convert/graphs/graph_inputs.h"
#include "input/input.h"
#include "store/writer.h"

typedef struct {
    prg_job *job;
    prg_budget *stages;
    prg_budget *reading; /* the share of `stages` that the input was opened with */
    const prg_convert_options *options;
    prg_writer *writer;
    prg_convert_summary *summary; /* its counts are added to */

    /* What the graph is made from. Each may be NULL or empty. */
    prg_input **input;     /* its current bundle is read; it is closed if that is the last */
    prg_supplier supplier; /* the user's callback, for prg_convert_feed */
    prg_input_needs needs; /* of whichever of those two there is */
    prg_graph_inputs *graphs;
    const prg_file_list *labels;
    prg_path_list removals;
} prg_build_plan;

/* Writes all of the graph, and leaves it to the caller to commit the writer. */
prg_status prg_build_graph(const prg_build_plan *plan, prg_error *err);

#endif

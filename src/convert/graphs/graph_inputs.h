/* graph_inputs.h: the graph files among a conversion's inputs.
 *
 * A graph's nodes become guests (numbering/guests.h), under their names or, with --key, under their
 * values of that field. Once they are numbered, each node's word leads to its new node, and its
 * values, aliases and edges are carried over through that.
 *
 *     prg_graph_inputs_add_file or _add_temporary, for each
 *     prg_graph_inputs_sort
 *     graph_nodes.h
 *     graph_edges.h
 *
 * Only one of the user's files is open at a time. */
#ifndef PRG_CONVERT_GRAPHS_GRAPH_INPUTS_H
#define PRG_CONVERT_GRAPHS_GRAPH_INPUTS_H

#include "store/graph.h"

#define PRG_KEY_PROPERTY "key" /* the field that a graph's nodes are named by */

typedef struct {
    const char *name;     /* the path, or for a temporary graph the file that it was made from */
    prg_graph *temporary; /* NULL for a user's file */
    prg_graph_info info;
    size_t given_index;
    bool has_titles; /* its names are a wiki's titles */
    char wiki[64];   /* empty if unknown */
    char date[16];
    uint64_t first_guest;
} prg_graph_input;

/* The caller sets the first two members, and zeroes the rest. */
typedef struct {
    prg_job *job;
    const char *key; /* or NULL */
    size_t count;
    prg_graph_input *graphs;
    bool weighted; /* some graph is */
} prg_graph_inputs;

/* These fail if there is a key that the graph lacks. The path must outlive the inputs. The inputs
 * own a temporary graph, even on failure. */
prg_status prg_graph_inputs_add_file(prg_graph_inputs *inputs, const char *path, prg_error *err);
prg_status prg_graph_inputs_add_temporary(prg_graph_inputs *inputs, prg_graph *graph,
                                          prg_error *err);
void prg_graph_inputs_close(prg_graph_inputs *inputs);

/* Puts the largest graph first, since a node takes its values from the first that has it. Fails for
 * several wikis without a key. */
prg_status prg_graph_inputs_sort(prg_graph_inputs *inputs, prg_error *err);

/* Opens each graph in turn, and calls `visit` with its index. */
typedef prg_status prg_graph_input_fn(void *context, size_t index, const prg_graph *graph,
                                      prg_error *err);
prg_status prg_graph_inputs_each(const prg_graph_inputs *inputs, prg_graph_input_fn *visit,
                                 void *context, prg_error *err);

#endif

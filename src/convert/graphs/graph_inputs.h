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

#include "store/fields/field_list.h"

#define PRG_WIKIS_PROPERTY "wikis" /* in place of "wiki", if there are several */
#define PRG_KEY_PROPERTY "key"     /* the field that a graph's nodes are named by */

typedef struct {
    const char *name;     /* the path, or for a temporary graph the file that it was made from */
    prg_graph *temporary; /* NULL for a user's file */
    prg_graph_info info;
    size_t given_index;
    /* What its names are: "title" for a wiki, else its key, else empty. */
    char naming[PRG_MAX_FIELD_NAME_BYTES + 1];
    char *wikis; /* that it is made from, with commas between; perhaps empty */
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

/* Puts the largest graph first, since a node takes its values from the first that has it. Without a
 * key, fails if their names are of different kinds. */
prg_status prg_graph_inputs_sort(prg_graph_inputs *inputs, prg_error *err);

/* Whether a list with commas has this wiki. */
bool prg_lists_wiki(const char *wikis, prg_name wiki);
/* Takes the first wiki off a list. Its length is 0 at the end. */
prg_name prg_next_wiki(const char **wikis);

/* Gives the warnings that the user's files keep, since what cast doubt on a graph does so on any
 * that is made from it. Call it last, so that they do not crowd out new ones. */
prg_status prg_graph_inputs_repeat_warnings(const prg_graph_inputs *inputs, prg_error *err);

/* Opens each graph in turn, and calls `visit` with its index. */
typedef prg_status prg_graph_input_fn(void *context, size_t index, const prg_graph *graph,
                                      prg_error *err);
prg_status prg_graph_inputs_each(const prg_graph_inputs *inputs, prg_graph_input_fn *visit,
                                 void *context, prg_error *err);

#endif

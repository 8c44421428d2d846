/* consumer.h: the callbacks to which a reader (an input format's code) sends nodes and edges.
 *
 * Each of the job's threads has a lane, numbered as prg_parallel_for numbers its workers. Calls on
 * different lanes may overlap. The order of nodes and edges makes no difference, nor do repeats of
 * a node, and the consumer keeps no pointer that it is given.
 *
 * A reader gives the graph in one of two ways, and never both:
 *
 *   By name.  add_edges and add_nodes. The consumer collects the distinct names and numbers them.
 *   By id.    For a reader that has sorted the names itself: append_node for every node, then
 *             begin_edges_by_id, then add_edges_by_id. */
#ifndef PRG_INPUT_CONSUMER_H
#define PRG_INPUT_CONSUMER_H

#include <prgraph/graph.h>

/* What reading the input will require. It is known before reading, so that the caller can prepare
 * the consumer. */
typedef struct {
    /* least_bytes is the memory that prg_input_read needs, beyond what prg_input_open has
     * allocated; wanted_bytes is the most that it could use. least_bytes is at most 2 MiB plus
     * 1.5 MiB a thread, unless a file was compressed with a large dictionary, as by xz -9. */
    uint64_t least_bytes;
    uint64_t wanted_bytes;
    bool weighted; /* the options ask for weights */
    bool by_id; /* the reader calls add_edges_by_id; it gets all free memory, not just wanted_bytes
                 */
    bool drops_self_loops; /* for this format, self-loops are dropped by default */
} prg_input_needs;

/* An array of nodes, as numbers or as names; the other pointer is NULL. The number 7 means the same
 * node as the name "7", and is faster. */
typedef struct {
    const uint64_t *numbers;
    const prg_name *names;
} prg_labels;

/* Edges for add_edges. A few thousand in each call are enough to be fast. */
typedef struct {
    size_t count;
    prg_labels ends;       /* source, destination, source, ... */
    const double *weights; /* finite and not negative; NULL gives each edge a weight of 1 */
    bool symmetric;        /* the file says that each edge goes both ways */
} prg_edge_batch;

typedef struct prg_consumer prg_consumer;

struct prg_consumer {
    prg_status (*add_edges)(prg_consumer *consumer, unsigned lane, const prg_edge_batch *edges,
                            prg_error *err);
    prg_status (*add_nodes)(prg_consumer *consumer, unsigned lane, prg_labels nodes, size_t count,
                            prg_error *err);

    /* Adds a node. Names must come in strictly rising bytewise order, from one thread, and get the
     * ids 0, 1, ... */
    prg_status (*append_node)(prg_consumer *consumer, prg_name name, prg_error *err);
    /* Call it after the last append_node. It gives the consumer part of the reader's budget:
     * `sort_bytes` to sort edges in, at least PRG_SORTER_LANE_BYTES for each lane, and
     * `allowance_bytes` to keep sorted runs in memory. */
    prg_status (*begin_edges_by_id)(prg_consumer *consumer, uint64_t sort_bytes,
                                    uint64_t allowance_bytes, prg_error *err);
    prg_status (*add_edges_by_id)(prg_consumer *consumer, unsigned lane, const uint32_t *ends,
                                  size_t count, prg_error *err);

    /* What a reader that goes by id knows about its nodes. The two declarations come from one
     * thread, and a field's before any value or alias. declare_field sets *index for add_value. The
     * values of the fields "wikidata" and "label" become aliases too. */
    prg_status (*declare_field)(prg_consumer *consumer, prg_node_field field, size_t *index,
                                prg_error *err);
    /* Says that the names are a wiki's titles, which gives the graph the fields "title" and "url".
     * `url_pattern` is an article's address with "$1" for its title, or is empty if that is
     * unknown; if it is NULL, the address is that of the Wikimedia wiki in the property "wiki", if
     * there is one. A later call replaces the pattern. */
    prg_status (*declare_titles)(prg_consumer *consumer, const char *url_pattern, prg_error *err);
    /* These may come in any order, at any time after the node's append_node. Neither text may be
     * empty or hold a zero byte. Of several values for one node and field, the first in bytewise
     * order counts. */
    prg_status (*add_value)(prg_consumer *consumer, unsigned lane, uint32_t node, size_t field,
                            prg_name value, prg_error *err);
    prg_status (*add_alias)(prg_consumer *consumer, unsigned lane, uint32_t node, prg_name alias,
                            prg_error *err);

    /* Stores a property in the graph file. Only one thread may call this and add_count. */
    prg_status (*set_property)(prg_consumer *consumer, const char *key, const char *value,
                               prg_error *err);
    /* Adds to a count in the conversion's summary; `key` is a constant string in snake_case. */
    void (*add_count)(prg_consumer *consumer, const char *key, uint64_t amount);
};

#endif

/* consumer.h: where a reader sends the graph that it finds.
 *
 * Each of the job's threads has a lane, numbered as prg_parallel_for numbers its workers. Calls
 * on different lanes may overlap. The order of nodes and edges makes no difference, nor do
 * repeats of a node, and the consumer keeps no pointer that it is given.
 *
 * A reader gives the graph in one of two ways, and never both:
 *
 *   By name.  add_edges and add_nodes. The consumer finds the nodes and numbers them.
 *   By id.    For a reader that has sorted the names itself: append_node for every node, then
 *             begin_edges_by_id, then add_edges_by_id. */
#ifndef PRG_INPUT_CONSUMER_H
#define PRG_INPUT_CONSUMER_H

#include <prgraph/status.h>

/* What a reader tells its caller before reading, so that the consumer can be prepared. */
typedef struct {
    /* The memory that prg_input_read needs, beyond what the open input holds, and the most that it
     * could use. Without a large decompressor window, least_bytes is at most 2 MiB plus 1.5 MiB a
     * thread. */
    uint64_t least_bytes;
    uint64_t wanted_bytes;
    bool weighted;         /* the options ask for weights */
    bool by_id;            /* it gives the graph by id, and may plan on all memory */
    bool drops_self_loops; /* unless the user says otherwise */
} prg_input_needs;

/* An array of nodes, as numbers or as names; the other pointer is NULL. The number 7 means the same
 * node as the name "7", and is faster. */
typedef struct {
    const uint64_t *numbers;
    const prg_name *names;
} prg_labels;

/* Edges for add_edges. A few thousand in a batch are enough to be fast. */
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

    /* Names come in strictly rising bytewise order, and get the ids 0, 1, ... One thread. */
    prg_status (*append_node)(prg_consumer *consumer, prg_name name, prg_error *err);
    /* Ends the nodes, and gives the consumer part of the reader's budget: memory to sort in, at
     * least PRG_SORTER_LANE_BYTES for each lane, and a spill allowance for the sorted runs. */
    prg_status (*begin_edges_by_id)(prg_consumer *consumer, uint64_t sort_bytes,
                                    uint64_t allowance_bytes, prg_error *err);
    prg_status (*add_edges_by_id)(prg_consumer *consumer, unsigned lane, const uint32_t *ends,
                                  size_t count, prg_error *err);

    /* Stores a property in the graph file. Only one thread may call this and add_count. */
    prg_status (*set_property)(prg_consumer *consumer, const char *key, const char *value,
                               prg_error *err);
    /* Adds to a count in the conversion's summary; `key` is a constant string in snake_case. */
    void (*add_count)(prg_consumer *consumer, const char *key, uint64_t amount);
};

#endif

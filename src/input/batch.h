/* batch.h: a batch here is a lane's buffer of parsed edges and nodes, which are sent to the
 * consumer when it fills. An edge or node whose names are all plain integers is sent as numbers. */
#ifndef PRG_INPUT_BATCH_H
#define PRG_INPUT_BATCH_H

#include "input/chunker.h"
#include "input/format.h"
#include "input/text/name.h"

#define PRG_BATCH_EDGES 2048
#define PRG_BATCH_NODES 512
#define PRG_BATCH_TEXT_BYTES (64 * PRG_KIB)

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_consumer *consumer;
    unsigned lane;
    bool weighted;
    bool symmetric;
    uint64_t edges_sent;
    uint64_t nodes_sent;

    size_t number_edges;
    size_t name_edges;
    size_t number_nodes;
    size_t name_nodes;
    size_t text_bytes;
    uint64_t edge_numbers[2 * PRG_BATCH_EDGES];
    double number_weights[PRG_BATCH_EDGES];
    prg_name edge_names[2 * PRG_BATCH_EDGES];
    double name_weights[PRG_BATCH_EDGES];
    uint64_t node_numbers[PRG_BATCH_NODES];
    prg_name node_names[PRG_BATCH_NODES];
    char text[PRG_BATCH_TEXT_BYTES];

    /* Scratch space for prg_field_name: [0] holds an edge's source name and [1] its destination
     * name, if the name had to be unescaped or recoded. */
    prg_name_buffer name_buffers[2];
} prg_batch;

prg_status prg_batch_flush(prg_batch *batch, prg_error *err);

static inline prg_status prg_batch_add_numbers(prg_batch *batch, uint64_t source,
                                               uint64_t destination, double weight, prg_error *err)
{
    size_t at = batch->number_edges++;
    batch->edge_numbers[2 * at] = source;
    batch->edge_numbers[2 * at + 1] = destination;
    batch->number_weights[at] = weight;
    return at + 1 < PRG_BATCH_EDGES ? PRG_OK : prg_batch_flush(batch, err);
}

/* These two copy the names into the batch, so the caller may reuse their bytes. */
prg_status prg_batch_add_edge(prg_batch *batch, prg_name source, prg_name destination,
                              double weight, prg_error *err);
prg_status prg_batch_add_node(prg_batch *batch, prg_name name, prg_error *err);

/* A file's batches, one for each lane, and its totals of edges and nodes. The caller sets the first
 * three members. */
typedef struct {
    prg_consumer *consumer;
    bool weighted;
    bool symmetric;
    prg_batch *lanes; /* an array indexed by worker; valid only during prg_batches_read */
    uint64_t edges;   /* `edges` and `nodes` count what prg_batches_read sent to the consumer */
    uint64_t nodes;
} prg_batches;

/* The memory that prg_batches_read takes, if the prg_chunk_plan leaves `workers` and
 * `max_record_bytes` at 0. */
uint64_t prg_batches_memory_bytes(const prg_job *job);
/* Allocates batches->lanes, parses the file with prg_read_chunks, and then flushes and frees the
 * batches. */
prg_status prg_batches_read(const prg_file_set *file, prg_batches *batches,
                            const prg_chunk_plan *plan, prg_error *err);
/* Adds the nodes that the file's header declares: `count` of them, numbered from `first`. A file
 * with no edge or node at all is then an error if it is the only input, and else gets a notice. */
prg_status prg_batches_finish(const prg_file_set *file, const prg_batches *batches, uint64_t first,
                              uint64_t count, prg_error *err);

#endif

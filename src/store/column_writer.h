/* column_writer.h: from sorted edges to the blocks and degrees of their columns.
 *
 * Each task of a prg_parallel_for takes the next few columns. What it packs waits in a queue
 * until all earlier tasks are done, so the file is the same on any number of threads. A larger
 * queue only means less waiting. */
#ifndef PRG_STORE_COLUMN_WRITER_H
#define PRG_STORE_COLUMN_WRITER_H

#include "job/job.h"
#include "store/sizes.h"

/* Where the packed columns go: to a graph file (writer.h), or nowhere, just to learn their size. */
typedef struct prg_column_consumer {
    /* The graph's counts. The consumer's creator sets nodes, column_bits and flags; column writers
     * add to edges, sinks, self_loops, blocks and block_bytes. */
    prg_counts counts;
    /* Receives each block in file order, and after a column's blocks its degrees, as an entry with
     * no edges. The payload is at PRG_CHUNK_HEAD_BYTES in `chunk`, with room for the checksum after
     * it. If this is NULL, the chunks are only counted. */
    prg_status (*add_chunk)(struct prg_column_consumer *consumer, prg_block_entry entry,
                            uint8_t *chunk, prg_error *err);
} prg_column_consumer;

/* How an edge is packed into one number that sorts in file order: column, destination, source. */
typedef struct {
    unsigned column_bits;
    unsigned column_shift;
} prg_edge_coding;

static inline prg_edge_coding prg_edge_coding_for(const prg_counts *counts)
{
    return (prg_edge_coding){counts->column_bits,
                             counts->column_bits + prg_bit_width(counts->nodes)};
}

static inline uint64_t prg_edge_key(prg_edge_coding coding, uint32_t source, uint32_t destination)
{
    return (uint64_t)(source >> coding.column_bits) << coding.column_shift |
           (uint64_t)destination << coding.column_bits |
           (source & ((1U << coding.column_bits) - 1));
}

typedef struct prg_column_writer prg_column_writer;

/* The least that a column writer takes from the budget. Memory beyond this that
 * prg_column_writer_open is given enlarges the queue of chunks waiting to be written. */
size_t prg_column_writer_least_bytes(bool weighted);

/* The caller closes *out even on failure. */
prg_status prg_column_writer_open(prg_job *job, prg_budget *budget, prg_column_consumer *consumer,
                                  uint64_t memory_bytes, prg_column_writer **out, prg_error *err);
/* Accepts NULL. */
void prg_column_writer_close(prg_column_writer *columns);

/* Starts a task's columns at first_column. `task` is the index that prg_parallel_for gave, and sets
 * the order in which tasks write. */
void prg_column_writer_begin(prg_column_writer *columns, uint64_t task, uint64_t first_column);
/* Adds `count` edges, as keys from prg_edge_key in strictly rising order. `weights` is NULL unless
 * the graph has them. */
prg_status prg_column_writer_add(prg_column_writer *columns, const uint64_t *keys,
                                 const double *weights, size_t count, prg_error *err);
/* Completes all columns before column `end`, waits until earlier tasks have returned, and hands the
 * queued chunks to the consumer. */
prg_status prg_column_writer_end(prg_column_writer *columns, uint64_t end, prg_error *err);

#endif

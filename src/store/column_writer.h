/* column_writer.h: from sorted edges to the blocks and degrees of their columns.
 *
 * Each task of a prg_parallel_for takes the next few columns. What it packs waits in a queue
 * until all earlier tasks are done, so the file is the same on any number of threads. A larger
 * queue only means less waiting. */
#ifndef PRG_STORE_COLUMN_WRITER_H
#define PRG_STORE_COLUMN_WRITER_H

#include "store/writer.h"

/* An edge as one number that sorts in the order of the file: column, destination, source. */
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

/* What one takes from the budget at least; the rest of its memory_bytes lengthens the queue. */
size_t prg_column_writer_least_bytes(bool weighted);

prg_status prg_column_writer_open(prg_job *job, prg_writer *writer, uint64_t memory_bytes,
                                  prg_column_writer **out, prg_error *err);
/* Accepts NULL. */
void prg_column_writer_close(prg_column_writer *columns);

/* `task` is the index that prg_parallel_for gave. */
void prg_column_writer_begin(prg_column_writer *columns, uint64_t task, uint64_t first_column);
/* Keys rise strictly. weights is NULL unless the graph has them. */
prg_status prg_column_writer_add(prg_column_writer *columns, const uint64_t *keys,
                                 const double *weights, size_t count, prg_error *err);
/* Completes all columns before `end`, waits for its turn, and writes. */
prg_status prg_column_writer_end(prg_column_writer *columns, uint64_t end, prg_error *err);

#endif

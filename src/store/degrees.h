/* degrees.h: the out-degree of each node of a column and, in a weighted graph, its out-weight. */
#ifndef PRG_STORE_DEGREES_H
#define PRG_STORE_DEGREES_H

#include "store/codec/planes.h"
#include "store/index.h"

/* The buffers with which one thread reads degrees. A zeroed reader is closed. */
typedef struct {
    const prg_graph *graph;
    prg_index_reader index;
    prg_unpacker unpacker;
    uint8_t *chunk;
    /* The out-degree and out-weight of each node of the column last read. */
    uint32_t *degrees;
    double *weights; /* NULL if the graph has none */
} prg_degree_reader;

prg_status prg_degree_reader_open(const prg_graph *graph, prg_budget *budget,
                                  prg_degree_reader *reader, prg_error *err);
void prg_degree_reader_close(prg_degree_reader *reader);

/* Reads a column's out-degrees and out-weights into the reader's arrays. On success each out-weight
 * is 0, or from PRG_LEAST_OUT_WEIGHT to PRG_MOST_OUT_WEIGHT. */
prg_status prg_read_degrees(prg_degree_reader *reader, uint64_t column, prg_error *err);

bool prg_out_weight_is_valid(double weight);

#endif

/* rows.h: reading a block of either table of rows: the nodes' values, or the aliases. */
#ifndef PRG_STORE_FIELDS_ROWS_H
#define PRG_STORE_FIELDS_ROWS_H

#include "store/codec/planes.h"
#include "store/index.h"

/* Holds one block at a time, for one thread. It is large, so put it in allocated memory. */
typedef struct {
    const prg_graph *graph;
    prg_section_kind table;
    size_t cells; /* in each row */
    prg_index_reader index;
    prg_unpacker unpacker;

    uint64_t block;
    prg_node_chunk entry;
    uint32_t rows; /* 0 if no block is loaded */
    uint16_t row_starts[PRG_MAX_BLOCK_ROWS];
    char text[PRG_MAX_PLANE_BYTES];
    uint8_t chunk[PRG_ROW_BLOCK_BOUND + PRG_CHUNK_FRAME_BYTES];
} prg_row_reader;

/* *reader must be zeroed. Close it even on failure. */
prg_status prg_row_reader_open(prg_row_reader *reader, const prg_graph *graph, prg_budget *budget,
                               prg_section_kind table, prg_error *err);
void prg_row_reader_close(prg_row_reader *reader);

/* Loads a block, unless it is loaded. On success, even for hostile bytes, it has a row at least,
 * and each row has all its cells. */
prg_status prg_row_reader_load(prg_row_reader *reader, uint64_t block, prg_error *err);

/* Points `cells` at those of a row in the loaded block. */
static inline void prg_split_row(const prg_row_reader *reader, uint32_t row, prg_name *cells)
{
    const char *at = reader->text + reader->row_starts[row];
    for (size_t cell = 0; cell < reader->cells; cell++) {
        cells[cell] = (prg_name){at, strlen(at)};
        at += cells[cell].length + 1;
    }
}

#endif

/* index.h: reading the tables that say where the chunks of blocks, names and degrees are.
 *
 * A table is a series of chunks, each a page of PRG_TABLE_PAGE_ENTRIES entries. A reader holds one
 * page, so its memory does not grow with the graph. It is for one thread, and must start zeroed.
 * The entries that it returns have been checked against the file's limits. */
#ifndef PRG_STORE_INDEX_H
#define PRG_STORE_INDEX_H

#include "store/chunk.h"

typedef struct {
    uint64_t page_offset; /* the file offset of the chunk below; 0 if none is loaded */
    uint8_t chunk[PRG_TABLE_PAGE_ENTRIES * sizeof(prg_block_entry) + PRG_CHUNK_FRAME_BYTES];
} prg_index_reader;

prg_status prg_block_entry_at(const prg_graph *graph, prg_index_reader *reader, uint64_t block,
                              prg_block_entry *entry, prg_error *err);
prg_status prg_name_chunk_at(const prg_graph *graph, prg_index_reader *reader, uint64_t name_block,
                             prg_node_chunk *entry, prg_error *err);
prg_status prg_degree_chunk_at(const prg_graph *graph, prg_index_reader *reader, uint64_t column,
                               prg_node_chunk *entry, prg_error *err);

#endif

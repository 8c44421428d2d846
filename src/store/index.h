/* index.h: reading the tables that say where the chunks of blocks, names, degrees and rows are.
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
/* `table` is PRG_SECTION_VALUES or PRG_SECTION_ALIASES. */
prg_status prg_row_chunk_at(const prg_graph *graph, prg_index_reader *reader,
                            prg_section_kind table, uint64_t block, prg_node_chunk *entry,
                            prg_error *err);

/* Sets *chunk to the last of an index's `count` entries whose first node is not above `node`. The
 * reader must be used for no other index. */
prg_status prg_find_node_chunk(const prg_graph *graph, prg_index_reader *reader,
                               prg_section_kind index, uint64_t count, uint32_t node,
                               uint64_t *chunk, prg_error *err);

#endif

#include "store/index.h"

static prg_status read_entry(const prg_graph *graph, prg_index_reader *reader,
                             prg_section_kind kind, uint64_t index, void *entry, prg_error *err)
{
    const prg_section *table = &graph->sections[kind];
    size_t entry_bytes = prg_entry_bytes(kind);
    uint64_t within_page = index % PRG_TABLE_PAGE_ENTRIES;
    uint64_t start = prg_table_bytes(index - within_page, entry_bytes);
    if (reader->page_offset != table->offset + start) {
        size_t bytes = prg_min(PRG_TABLE_PAGE_ENTRIES * entry_bytes,
                               table->bytes - start - PRG_CHUNK_FRAME_BYTES);
        reader->page_offset = 0;
        PRG_TRY(prg_chunk_read(graph, table->offset + start, reader->chunk, bytes, err));
        reader->page_offset = table->offset + start;
    }
    memcpy(entry, reader->chunk + PRG_CHUNK_HEAD_BYTES + within_page * entry_bytes, entry_bytes);
    return PRG_OK;
}

static prg_status check_entry(const prg_graph *graph, const prg_index_reader *reader, bool possible,
                              prg_error *err)
{
    return possible ? PRG_OK : prg_damaged(graph, reader->page_offset, "impossible index", err);
}

prg_status prg_block_entry_at(const prg_graph *graph, prg_index_reader *reader, uint64_t block,
                              prg_block_entry *entry, prg_error *err)
{
    PRG_TRY(read_entry(graph, reader, PRG_SECTION_BLOCK_INDEX, block, entry, err));
    return check_entry(
        graph, reader,
        entry->bytes <= prg_block_bound(graph->info.weighted) &&
            prg_section_holds(&graph->sections[PRG_SECTION_EDGES], entry->offset, entry->bytes) &&
            entry->column < graph->info.columns && entry->edges <= PRG_MAX_BLOCK_EDGES &&
            entry->rows <= entry->edges && entry->spans <= entry->rows && entry->spans > 0 &&
            entry->first_range + entry->spans <= entry->last_range + 1U &&
            entry->last_range < graph->info.columns,
        err);
}

prg_status prg_name_chunk_at(const prg_graph *graph, prg_index_reader *reader, uint64_t name_block,
                             prg_node_chunk *entry, prg_error *err)
{
    PRG_TRY(read_entry(graph, reader, PRG_SECTION_NAME_INDEX, name_block, entry, err));
    return check_entry(
        graph, reader,
        entry->bytes <= PRG_NAME_BLOCK_BOUND &&
            prg_section_holds(&graph->sections[PRG_SECTION_NAMES], entry->offset, entry->bytes) &&
            entry->first_node < graph->info.nodes,
        err);
}

prg_status prg_degree_chunk_at(const prg_graph *graph, prg_index_reader *reader, uint64_t column,
                               prg_node_chunk *entry, prg_error *err)
{
    PRG_TRY(read_entry(graph, reader, PRG_SECTION_DEGREE_INDEX, column, entry, err));
    return check_entry(
        graph, reader,
        entry->bytes <= prg_degrees_bound(graph->info.weighted) &&
            prg_section_holds(&graph->sections[PRG_SECTION_EDGES], entry->offset, entry->bytes) &&
            entry->first_node == column * prg_column_width(graph),
        err);
}

prg_status prg_row_chunk_at(const prg_graph *graph, prg_index_reader *reader,
                            prg_section_kind table, uint64_t block, prg_node_chunk *entry,
                            prg_error *err)
{
    PRG_TRY(read_entry(graph, reader, table + 1, block, entry, err));
    return check_entry(
        graph, reader,
        entry->bytes <= PRG_ROW_BLOCK_BOUND &&
            prg_section_holds(&graph->sections[table], entry->offset, entry->bytes) &&
            entry->first_node < graph->info.nodes,
        err);
}

/* Narrows the search [*low, *high) to the page that the reader holds, if the node's chunk is in it.
 * So a walk through the nodes seldom reads a page twice. */
static void try_held_page(const prg_graph *graph, const prg_index_reader *reader,
                          prg_section_kind index, uint32_t node, uint64_t *low, uint64_t *high)
{
    if (reader->page_offset == 0)
        return;
    uint64_t page_bytes = prg_table_bytes(PRG_TABLE_PAGE_ENTRIES, sizeof(prg_node_chunk));
    uint64_t first =
        (reader->page_offset - graph->sections[index].offset) / page_bytes * PRG_TABLE_PAGE_ENTRIES;
    uint64_t end = prg_min(first + PRG_TABLE_PAGE_ENTRIES, *high);
    prg_node_chunk ends[2];
    const uint8_t *entries = reader->chunk + PRG_CHUNK_HEAD_BYTES;
    memcpy(&ends[0], entries, sizeof *ends);
    memcpy(&ends[1], entries + (end - 1 - first) * sizeof *ends, sizeof *ends);
    if (ends[0].first_node <= node && node < ends[1].first_node) {
        *low = first;
        *high = end;
    }
}

prg_status prg_find_node_chunk(const prg_graph *graph, prg_index_reader *reader,
                               prg_section_kind index, uint64_t count, uint32_t node,
                               uint64_t *chunk, prg_error *err)
{
    uint64_t high = count;
    *chunk = 0;
    try_held_page(graph, reader, index, node, chunk, &high);
    while (high - *chunk > 1) {
        uint64_t middle = *chunk + (high - *chunk) / 2;
        prg_node_chunk entry;
        PRG_TRY(read_entry(graph, reader, index, middle, &entry, err));
        *(entry.first_node <= node ? chunk : &high) = middle;
    }
    return PRG_OK;
}

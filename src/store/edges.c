#include "store/edges.h"

prg_status prg_edge_reader_open(const prg_graph *graph, prg_budget *budget, prg_edge_reader *reader,
                                prg_error *err)
{
    *reader = (prg_edge_reader){0};
    PRG_TRY(prg_block_decoder_open(graph, budget, PRG_REAL_WEIGHTS, &reader->decoder, err));
    PRG_TRY_ALLOC(reader->chunk, budget, prg_block_bound(true) + PRG_CHUNK_FRAME_BYTES, err);
    PRG_TRY_ALLOC(reader->ends, budget, 2 * sizeof *reader->ends * PRG_MAX_BLOCK_EDGES, err);
    return PRG_OK;
}

void prg_edge_reader_close(prg_edge_reader *reader)
{
    prg_block_decoder_close(&reader->decoder);
    prg_free(reader->chunk);
    prg_free(reader->ends);
    *reader = (prg_edge_reader){0};
}

/* Writes the block's edges to `ends`, and returns the largest end. */
static uint32_t list_ends(const prg_block *block, uint32_t column, unsigned column_bits,
                          uint32_t *ends)
{
    uint32_t largest = 0;
    size_t span = 0;
    size_t span_end = block->span_rows[0];
    for (size_t e = 0, row = 0; e < block->edges; row += prg_ends_row(block->ends, e++)) {
        if (row == span_end)
            span_end += block->span_rows[++span];
        ends[2 * e] = column << column_bits | prg_source_at(block->sources, e);
        ends[2 * e + 1] =
            (uint32_t)block->span_ranges[span] << column_bits | block->row_numbers[row];
        largest = (uint32_t)prg_max(largest, prg_max(ends[2 * e], ends[2 * e + 1]));
    }
    return largest;
}

prg_status prg_read_block_edges(prg_edge_reader *reader, const prg_block_entry *entry,
                                prg_error *err)
{
    const prg_graph *graph = reader->decoder.graph;
    prg_block block;
    PRG_TRY(prg_file_read_at(&graph->file, entry->offset, reader->chunk,
                             entry->bytes + PRG_CHUNK_FRAME_BYTES, err));
    PRG_TRY(prg_block_decode(&reader->decoder, entry, reader->chunk, NULL, &block, err));
    reader->weights = block.weights;
    if (list_ends(&block, entry->column, graph->counts.column_bits, reader->ends) >=
        graph->info.nodes)
        return prg_damaged(graph, entry->offset, "an edge has no node", err);
    return PRG_OK;
}

static prg_status visit_blocks(prg_edge_reader *reader, prg_edge_fn *visit, void *context,
                               prg_error *err)
{
    const prg_graph *graph = reader->decoder.graph;
    for (uint64_t b = 0; b < graph->info.blocks; b++) {
        prg_block_entry entry;
        PRG_TRY(prg_check_cancelled(&graph->job->interrupts, err));
        PRG_TRY(prg_block_entry_at(graph, &reader->index, b, &entry, err));
        PRG_TRY(prg_read_block_edges(reader, &entry, err));
        for (size_t e = 0; e < entry.edges; e++) {
            prg_edge edge = {reader->ends[2 * e], reader->ends[2 * e + 1],
                             reader->weights ? reader->weights[e] : 1};
            PRG_TRY(visit(context, edge, err));
        }
    }
    return PRG_OK;
}

prg_status prg_graph_scan_edges(const prg_graph *graph, prg_budget *budget, prg_edge_fn *visit,
                                void *context, prg_error *err)
{
    prg_edge_reader reader;
    prg_status status = prg_edge_reader_open(graph, budget, &reader, err);
    if (status == PRG_OK)
        status = visit_blocks(&reader, visit, context, err);
    prg_edge_reader_close(&reader);
    return status;
}

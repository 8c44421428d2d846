#include "store/edges.h"

#include "store/block.h"
#include "store/index.h"

typedef struct {
    const prg_graph *graph;
    prg_edge_fn *visit;
    void *context;
    prg_index_reader index;
    prg_block_decoder decoder;
    uint8_t *chunk;
} scan;

static prg_status visit_block(const scan *self, const prg_block_entry *entry,
                              const prg_block *block, prg_error *err)
{
    const prg_graph *graph = self->graph;
    unsigned bits = graph->counts.column_bits;
    size_t span = 0;
    size_t span_end = block->span_rows[0];
    for (size_t e = 0, row = 0; e < block->edges; row += prg_ends_row(block->ends, e++)) {
        if (row == span_end)
            span_end += block->span_rows[++span];
        prg_edge edge = {entry->column << bits | prg_source_at(block->sources, e),
                         (uint32_t)block->span_ranges[span] << bits | block->row_numbers[row],
                         block->weights ? block->weights[e] : 1};
        if (edge.source >= graph->info.nodes || edge.destination >= graph->info.nodes)
            return prg_damaged(graph, entry->offset, "an edge has no node", err);
        PRG_TRY(self->visit(self->context, edge, err));
    }
    return PRG_OK;
}

static prg_status visit_blocks(scan *self, prg_budget *budget, prg_error *err)
{
    const prg_graph *graph = self->graph;
    PRG_TRY(prg_block_decoder_open(graph, budget, true, &self->decoder, err));
    PRG_TRY_ALLOC(self->chunk, budget, prg_block_bound(true) + PRG_CHUNK_FRAME_BYTES, err);

    for (uint64_t b = 0; b < graph->info.blocks; b++) {
        prg_block_entry entry;
        prg_block block;
        PRG_TRY(prg_block_entry_at(graph, &self->index, b, &entry, err));
        PRG_TRY(prg_file_read_at(&graph->file, entry.offset, self->chunk,
                                 entry.bytes + PRG_CHUNK_FRAME_BYTES, err));
        PRG_TRY(prg_block_decode(&self->decoder, &entry, self->chunk, NULL, &block, err));
        PRG_TRY(visit_block(self, &entry, &block, err));
    }
    return PRG_OK;
}

prg_status prg_graph_scan_edges(const prg_graph *graph, prg_budget *budget, prg_edge_fn *visit,
                                void *context, prg_error *err)
{
    scan self = {.graph = graph, .visit = visit, .context = context};
    prg_status status = visit_blocks(&self, budget, err);
    prg_block_decoder_close(&self.decoder);
    prg_free(self.chunk);
    return status;
}

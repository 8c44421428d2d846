#include "store/order.h"

void prg_order_pack(const prg_counts *counts, const uint32_t *nodes, size_t positions,
                    uint8_t *payload)
{
    unsigned node_bits = prg_bit_width(counts->nodes);
    uint64_t pending = 0;
    unsigned pending_bits = 0;
    for (size_t i = 0; i < positions; i++) {
        pending |= (uint64_t)nodes[i] << pending_bits;
        pending_bits += node_bits;
        prg_store64(payload, pending);
        payload += pending_bits / 8;
        pending >>= pending_bits / 8 * 8;
        pending_bits %= 8;
    }
}

prg_status prg_order_reader_open(const prg_graph *graph, prg_budget *budget,
                                 prg_order_reader *reader, prg_error *err)
{
    size_t bytes = prg_order_payload_bytes(&graph->counts, prg_column_nodes(graph, 0));
    *reader = (prg_order_reader){graph, UINT64_MAX,
                                 prg_alloc(budget, bytes + PRG_CHUNK_FRAME_BYTES, err)};
    return reader->chunk ? PRG_OK : PRG_ERR_MEMORY;
}

void prg_order_reader_close(prg_order_reader *reader)
{
    prg_free(reader->chunk);
    *reader = (prg_order_reader){0};
}

static uint64_t chunk_offset(const prg_graph *graph, uint64_t column)
{
    return graph->sections[PRG_SECTION_ORDER].offset +
           prg_order_chunk_start(&graph->counts, column);
}

static prg_status read_column(prg_order_reader *reader, uint64_t column, prg_error *err)
{
    const prg_graph *graph = reader->graph;
    size_t bytes = prg_order_payload_bytes(&graph->counts, prg_column_nodes(graph, column));
    reader->column = UINT64_MAX;
    PRG_TRY(prg_chunk_read(graph, chunk_offset(graph, column), reader->chunk, bytes, err));
    reader->column = column;
    return PRG_OK;
}

prg_status prg_node_at(prg_order_reader *reader, uint32_t position, uint32_t *node, prg_error *err)
{
    const prg_graph *graph = reader->graph;
    uint64_t column = position >> graph->counts.column_bits;
    if (column != reader->column)
        PRG_TRY(read_column(reader, column, err));

    /* For a column's last positions, the 8-byte load below reaches into the chunk's checksum, but
     * no further. */
    unsigned node_bits = prg_bit_width(graph->info.nodes);
    size_t bit = (position & (prg_column_width(graph) - 1)) * node_bits;
    uint64_t word = prg_load64(reader->chunk + PRG_CHUNK_HEAD_BYTES + bit / 8) >> bit % 8;
    *node = (uint32_t)(word & ((UINT64_C(1) << node_bits) - 1));
    if (*node >= graph->info.nodes)
        return prg_damaged(graph, chunk_offset(graph, column), "a position has no node", err);
    return PRG_OK;
}

#include "store/degrees.h"

prg_status prg_degree_reader_open(const prg_graph *graph, prg_budget *budget,
                                  prg_degree_reader *reader, prg_error *err)
{
    bool weighted = graph->info.weighted;
    size_t nodes = prg_column_nodes(graph, 0);
    *reader = (prg_degree_reader){.graph = graph};
    PRG_TRY(prg_unpacker_open(budget, &reader->unpacker, err));
    PRG_TRY_ALLOC(reader->chunk, budget, prg_degrees_bound(weighted) + PRG_CHUNK_FRAME_BYTES, err);
    PRG_TRY_ALLOC(reader->degrees, budget, nodes * sizeof(uint32_t), err);
    if (weighted)
        PRG_TRY_ALLOC(reader->weights, budget, nodes * sizeof(double), err);
    return PRG_OK;
}

void prg_degree_reader_close(prg_degree_reader *reader)
{
    prg_unpacker_close(&reader->unpacker);
    prg_free(reader->chunk);
    prg_free(reader->degrees);
    prg_free(reader->weights);
    *reader = (prg_degree_reader){0};
}

bool prg_out_weight_is_valid(double weight)
{
    return weight == 0 || (weight >= PRG_LEAST_OUT_WEIGHT && weight <= PRG_MOST_OUT_WEIGHT);
}

prg_status prg_read_degrees(prg_degree_reader *reader, uint64_t column, prg_error *err)
{
    const prg_graph *graph = reader->graph;
    size_t nodes = prg_column_nodes(graph, column);
    prg_node_chunk entry;
    PRG_TRY(prg_degree_chunk_at(graph, &reader->index, column, &entry, err));
    PRG_TRY(prg_chunk_read(graph, entry.offset, reader->chunk, entry.bytes, err));

    bool valid = true;
    prg_unpack_begin(&reader->unpacker, reader->chunk + PRG_CHUNK_HEAD_BYTES, entry.bytes);
    prg_unpack_numbers(&reader->unpacker, reader->degrees, nodes, sizeof(uint32_t));
    if (reader->weights) {
        prg_unpack_numbers(&reader->unpacker, reader->weights, nodes, sizeof(double));
        for (size_t i = 0; i < nodes; i++)
            valid &= prg_out_weight_is_valid(reader->weights[i]);
    }
    if (!valid || !prg_unpack_end(&reader->unpacker))
        return prg_damaged(graph, entry.offset, "impossible degrees", err);
    return PRG_OK;
}

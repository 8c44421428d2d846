#include "store/fields/rows.h"

prg_status prg_row_reader_open(prg_row_reader *reader, const prg_graph *graph, prg_budget *budget,
                               prg_section_kind table, prg_error *err)
{
    reader->graph = graph;
    reader->table = table;
    reader->cells =
        table == PRG_SECTION_VALUES ? graph->fields.head.stored_fields : PRG_ALIAS_CELLS;
    return prg_unpacker_open(budget, &reader->unpacker, err);
}

void prg_row_reader_close(prg_row_reader *reader)
{
    prg_unpacker_close(&reader->unpacker);
}

/* Fills in reader->row_starts. Returns false unless the text is exactly that many rows. */
static bool find_rows(prg_row_reader *reader, prg_row_block_head head)
{
    size_t at = 0;
    for (uint32_t row = 0; row < head.rows; row++) {
        reader->row_starts[row] = (uint16_t)at;
        for (size_t cell = 0; cell < reader->cells; cell++) {
            const char *end = memchr(reader->text + at, '\0', head.text_bytes - at);
            if (!end)
                return false;
            at = (size_t)(end + 1 - reader->text);
        }
    }
    return at == head.text_bytes;
}

static bool unpack_block(prg_row_reader *reader)
{
    prg_unpacker *unpacker = &reader->unpacker;
    prg_row_block_head head;
    prg_unpack_begin(unpacker, reader->chunk + PRG_CHUNK_HEAD_BYTES, reader->entry.bytes);
    memcpy(&head, prg_unpack_plain(unpacker, sizeof head), sizeof head);
    if (head.rows == 0 || head.rows > PRG_MAX_BLOCK_ROWS || head.text_bytes > sizeof reader->text)
        return false;
    prg_unpack_numbers(unpacker, reader->text, head.text_bytes, 1);
    if (!prg_unpack_end(unpacker) || !find_rows(reader, head))
        return false;
    reader->rows = head.rows;
    return true;
}

prg_status prg_row_reader_load(prg_row_reader *reader, uint64_t block, prg_error *err)
{
    if (reader->rows > 0 && reader->block == block)
        return PRG_OK;
    const prg_graph *graph = reader->graph;
    prg_node_chunk *entry = &reader->entry;
    reader->rows = 0;
    reader->block = block;
    PRG_TRY(prg_row_chunk_at(graph, &reader->index, reader->table, block, entry, err));
    PRG_TRY(prg_chunk_read(graph, entry->offset, reader->chunk, entry->bytes, err));
    return unpack_block(reader) ? PRG_OK
                                : prg_damaged(graph, entry->offset, "impossible rows", err);
}

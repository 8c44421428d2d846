#include "store/fields/aliases.h"

#include "base/text.h"
#include "store/fields/rows.h"

struct prg_alias_reader {
    prg_row_reader blocks;
    /* Where the next alias is. The row may be just past the block's last. */
    uint64_t block;
    uint32_t row;
};

_Static_assert(sizeof(prg_alias_reader) + PRG_UNPACKER_BYTES < PRG_ALIAS_READER_BYTES,
               "callers plan with PRG_ALIAS_READER_BYTES");

bool prg_graph_is_wiki(const prg_graph *graph)
{
    return graph->fields.head.flags & PRG_MADE_FROM_WIKIS;
}

prg_status prg_alias_reader_open(const prg_graph *graph, prg_budget *budget, prg_alias_reader **out,
                                 prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    return prg_row_reader_open(&(*out)->blocks, graph, budget, PRG_SECTION_ALIASES, err);
}

void prg_alias_reader_close(prg_alias_reader *reader)
{
    if (reader)
        prg_row_reader_close(&reader->blocks);
    prg_free(reader);
}

static uint64_t block_count(const prg_alias_reader *reader)
{
    return reader->blocks.graph->fields.head.alias_blocks;
}

/* The first row of the loaded block whose alias is not below `text`, or else its count of rows. */
static uint32_t search_block(const prg_row_reader *blocks, prg_name text)
{
    uint32_t low = 0;
    for (uint32_t high = blocks->rows; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const char *alias = blocks->text + blocks->row_starts[middle];
        if (prg_compare_bytes(alias, strlen(alias), text.bytes, text.length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

prg_status prg_alias_seek(prg_alias_reader *reader, prg_name text, prg_error *err)
{
    /* A binary search for the first block that does not lie wholly below the text. It tries the
     * loaded block first, and then the one after it, which makes seeking in rising order cheap. */
    prg_row_reader *blocks = &reader->blocks;
    uint64_t low = 0;
    uint64_t high = block_count(reader);
    reader->row = 0;
    for (unsigned tries = 0; low < high; tries++) {
        uint64_t near = blocks->block + tries;
        bool try_near = tries < 2 && blocks->rows > 0 && near >= low && near < high;
        reader->block = try_near ? near : low + (high - low) / 2;
        PRG_TRY(prg_row_reader_load(blocks, reader->block, err));
        uint32_t row = search_block(blocks, text);
        if (row == 0) {
            high = reader->block;
        } else if (row == blocks->rows) {
            low = reader->block + 1;
        } else {
            reader->row = row;
            return PRG_OK;
        }
    }
    reader->block = low;
    return PRG_OK;
}

prg_status prg_alias_next(prg_alias_reader *reader, prg_alias *alias, prg_error *err)
{
    prg_row_reader *blocks = &reader->blocks;
    if (reader->row > 0 && reader->row == blocks->rows) {
        reader->block++;
        reader->row = 0;
    }
    *alias = (prg_alias){{"", 0}, PRG_NO_NODE, false};
    if (reader->block == block_count(reader))
        return PRG_OK;

    prg_name cells[PRG_ALIAS_CELLS] = {0};
    uint64_t node;
    PRG_TRY(prg_row_reader_load(blocks, reader->block, err));
    prg_split_row(blocks, reader->row++, cells);
    prg_name text = cells[PRG_ALIAS_TEXT];
    if (text.length == 0 || text.length > PRG_MAX_NAME_BYTES ||
        !prg_parse_decimal(cells[PRG_ALIAS_NODE].bytes, cells[PRG_ALIAS_NODE].length, &node) ||
        node >= blocks->graph->info.nodes)
        return prg_damaged(blocks->graph, blocks->entry.offset, "impossible aliases", err);
    *alias = (prg_alias){text, (uint32_t)node, cells[PRG_ALIAS_KIND].length > 0};
    return PRG_OK;
}

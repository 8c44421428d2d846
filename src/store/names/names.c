#include "store/names/names.h"

#include "store/codec/planes.h"
#include "store/index.h"
#include "store/names/name_order.h"

typedef struct {
    size_t length;
    char bytes[PRG_MAX_NAME_BYTES];
} name_buffer;

struct prg_name_reader {
    const prg_graph *graph;
    prg_index_reader index;
    prg_unpacker unpacker;

    /* The loaded name block (a chunk of consecutive nodes' names), and its last name. `names`
     * counts its names, and is 0 if none is loaded. */
    uint64_t block;
    uint32_t first_node;
    uint32_t names;
    size_t text_bytes;
    name_buffer last;

    /* The name that the reader is at: its node, the offset in `text` of the next name, and its
     * bytes. */
    uint32_t node;
    size_t next_at;
    name_buffer current;

    uint8_t text[PRG_MAX_NAME_BLOCK_BYTES];
    uint8_t chunk[PRG_NAME_BLOCK_BOUND + PRG_CHUNK_FRAME_BYTES];
};

_Static_assert(sizeof(prg_name_reader) + PRG_UNPACKER_BYTES < PRG_NAME_READER_BYTES,
               "callers plan with PRG_NAME_READER_BYTES");

prg_status prg_name_reader_open(const prg_graph *graph, prg_budget *budget, prg_name_reader **out,
                                prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    (*out)->graph = graph;
    prg_status status = prg_unpacker_open(budget, &(*out)->unpacker, err);
    if (status != PRG_OK) {
        prg_name_reader_close(*out);
        *out = NULL;
    }
    return status;
}

void prg_name_reader_close(prg_name_reader *reader)
{
    if (!reader)
        return;
    prg_unpacker_close(&reader->unpacker);
    prg_free(reader);
}

static prg_name name_in(const name_buffer *buffer)
{
    return (prg_name){buffer->bytes, buffer->length};
}

/* Decodes the name at offset *at of reader->text into *name, and advances *at. *name must hold the
 * previous name, whose prefix the new one shares. Returns false if the encoding is not valid. */
static bool decode_name(const prg_name_reader *reader, size_t *at, name_buffer *name)
{
    prg_name_head head;
    if (reader->text_bytes - *at < sizeof head)
        return false;
    memcpy(&head, reader->text + *at, sizeof head);
    *at += sizeof head;
    size_t length = (size_t)head.shared_bytes + head.own_bytes;
    if (head.shared_bytes > name->length || head.own_bytes > reader->text_bytes - *at ||
        length == 0 || length > PRG_MAX_NAME_BYTES)
        return false;
    for (size_t i = head.shared_bytes; i < length; i++)
        if ((name->bytes[i] = (char)reader->text[(*at)++]) == '\0')
            return false;
    name->length = length;
    return true;
}

static void go_to_first(prg_name_reader *reader)
{
    reader->node = reader->first_node;
    reader->next_at = 0;
    (void)decode_name(reader, &reader->next_at, &reader->current);
}

static void go_to_next(prg_name_reader *reader)
{
    reader->node++;
    (void)decode_name(reader, &reader->next_at, &reader->current);
}

/* Decompresses the names in reader->chunk into reader->text, and returns false if they are damaged.
 * It decodes every name once, so that later decoding cannot fail. */
static bool unpack_block(prg_name_reader *reader, const prg_node_chunk *entry)
{
    prg_unpacker *unpacker = &reader->unpacker;
    prg_name_block_head head;
    prg_unpack_begin(unpacker, reader->chunk + PRG_CHUNK_HEAD_BYTES, entry->bytes);
    memcpy(&head, prg_unpack_plain(unpacker, sizeof head), sizeof head);
    if (head.names == 0 || head.names > reader->graph->info.nodes - entry->first_node ||
        head.text_bytes > PRG_MAX_NAME_BLOCK_BYTES)
        return false;
    prg_unpack_numbers(unpacker, reader->text, head.text_bytes, 1);

    size_t at = 0;
    reader->text_bytes = head.text_bytes;
    reader->last.length = 0;
    for (uint32_t i = 0; i < head.names; i++)
        if (!decode_name(reader, &at, &reader->last))
            return false;
    if (at != head.text_bytes || !prg_unpack_end(unpacker))
        return false;
    reader->names = head.names;
    return true;
}

static prg_status load_block(prg_name_reader *reader, uint64_t block, prg_error *err)
{
    const prg_graph *graph = reader->graph;
    prg_node_chunk entry;
    reader->names = 0;
    PRG_TRY(prg_name_chunk_at(graph, &reader->index, block, &entry, err));
    PRG_TRY(prg_chunk_read(graph, entry.offset, reader->chunk, entry.bytes, err));
    if (!unpack_block(reader, &entry))
        return prg_damaged(graph, entry.offset, "impossible names", err);
    reader->block = block;
    reader->first_node = entry.first_node;
    go_to_first(reader);
    return PRG_OK;
}

static bool holds_node(const prg_name_reader *reader, uint32_t node)
{
    return node >= reader->first_node && node - reader->first_node < reader->names;
}

static prg_status load_block_of(prg_name_reader *reader, uint32_t node, prg_error *err)
{
    const prg_graph *graph = reader->graph;
    uint64_t block;
    PRG_TRY(prg_find_node_chunk(graph, &reader->index, PRG_SECTION_NAME_INDEX,
                                graph->counts.name_blocks, node, &block, err));
    PRG_TRY(load_block(reader, block, err));
    if (!holds_node(reader, node))
        return prg_damaged(graph, reader->index.page_offset, "a node has no name", err);
    return PRG_OK;
}

prg_status prg_name_of(prg_name_reader *reader, uint32_t node, prg_name *name, prg_error *err)
{
    if (!holds_node(reader, node))
        PRG_TRY(load_block_of(reader, node, err));
    if (node < reader->node)
        go_to_first(reader);
    while (reader->node < node)
        go_to_next(reader);
    *name = name_in(&reader->current);
    return PRG_OK;
}

/* Searches the loaded chunk of names. Returns -1 if `name` sorts before all of them, and 1 if
 * after. Otherwise returns 0, with reader->current at the first name that is not below `name`. */
static int search_block(prg_name_reader *reader, prg_name name)
{
    bool by_value = reader->graph->info.integer_names;
    if (prg_compare_names(name, name_in(&reader->last), by_value) > 0)
        return 1;
    if (prg_compare_names(name, name_in(&reader->current), by_value) < 0)
        go_to_first(reader);
    if (prg_compare_names(name, name_in(&reader->current), by_value) < 0)
        return -1;
    while (prg_compare_names(name, name_in(&reader->current), by_value) > 0)
        go_to_next(reader);
    return 0;
}

prg_status prg_node_named(prg_name_reader *reader, prg_name name, uint32_t *node, prg_error *err)
{
    const prg_graph *graph = reader->graph;
    *node = PRG_NO_NODE;
    if (name.length == 0 || (graph->info.integer_names && !prg_name_is_integer(name)))
        return PRG_OK;

    /* A binary search over the chunks of names. It tries the loaded chunk first, which makes
     * looking up names in rising order cheap. */
    uint64_t low = 0;
    uint64_t high = graph->counts.name_blocks;
    for (bool loaded = reader->names > 0; low < high; loaded = false) {
        if (!loaded)
            PRG_TRY(load_block(reader, low + (high - low) / 2, err));
        int side = search_block(reader, name);
        if (side == 0) {
            if (prg_compare_names(name, name_in(&reader->current), false) == 0)
                *node = reader->node;
            break;
        }
        if (side < 0)
            high = reader->block;
        else
            low = reader->block + 1;
    }
    return PRG_OK;
}

#include "store/writer.h"

#include "base/io/staged_file.h"
#include "base/io/tape.h"
#include "store/order.h"

#include <inttypes.h>

struct prg_writer {
    prg_column_consumer columns; /* must be first: add_column_chunk casts it to a prg_writer */
    prg_job *job;
    prg_budget budget;
    prg_staged_file *file; /* NULL if the graph goes to `temporary` */
    prg_file temporary;
    const char *temporary_name;
    uint64_t offset;
    uint64_t identity;

    size_t section_count;
    prg_section sections[PRG_SECTION_KINDS];
    prg_name_packer *names;
    prg_tape *indexes[PRG_SECTION_KINDS]; /* each index's entries so far; else NULL */
    size_t property_bytes;
    char properties[PRG_MAX_PROPERTY_BYTES];
    uint8_t small_chunk[PRG_MAX_PROPERTY_BYTES + PRG_CHUNK_FRAME_BYTES];
};

static prg_status write_bytes(prg_writer *writer, const void *data, size_t bytes, prg_error *err)
{
    writer->offset += bytes;
    return writer->file ? prg_staged_file_write(writer->file, data, bytes, err)
                        : prg_file_write(&writer->temporary, data, bytes, err);
}

static prg_status write_chunk(prg_writer *writer, uint8_t *chunk, size_t payload_bytes,
                              prg_error *err)
{
    prg_store32(chunk, (uint32_t)payload_bytes);
    uint64_t checksum = prg_hash(chunk, PRG_CHUNK_HEAD_BYTES + payload_bytes, writer->offset);
    prg_store64(chunk + PRG_CHUNK_HEAD_BYTES + payload_bytes, checksum);
    writer->identity = prg_extend_identity(writer->identity, checksum);
    return write_bytes(writer, chunk, payload_bytes + PRG_CHUNK_FRAME_BYTES, err);
}

static prg_status write_small(prg_writer *writer, const void *payload, size_t bytes, prg_error *err)
{
    memcpy(writer->small_chunk + PRG_CHUNK_HEAD_BYTES, payload, bytes);
    return write_chunk(writer, writer->small_chunk, bytes, err);
}

/* Adds a directory entry for a section of this kind, which covers all that was written since the
 * previous section ended. */
static void end_section(prg_writer *writer, prg_section_kind kind)
{
    bool first = writer->section_count == 0;
    prg_section *section = &writer->sections[writer->section_count++];
    memcpy(section->tag, prg_section_tag(kind), sizeof section->tag);
    section->flags = kind < PRG_SECTION_FIELDS ? PRG_SECTION_REQUIRED : 0;
    section->offset = first ? sizeof(prg_file_header) : section[-1].offset + section[-1].bytes;
    section->bytes = writer->offset - section->offset;
}

static prg_status add_column_chunk(prg_column_consumer *columns, prg_block_entry block,
                                   uint8_t *chunk, prg_error *err)
{
    prg_writer *writer = (prg_writer *)columns;
    block.offset = writer->offset;
    prg_node_chunk degrees = {block.offset, block.bytes,
                              block.column << columns->counts.column_bits};
    PRG_TRY(block.edges > 0 ? prg_tape_write(writer->indexes[PRG_SECTION_BLOCK_INDEX], &block,
                                             sizeof block, err)
                            : prg_tape_write(writer->indexes[PRG_SECTION_DEGREE_INDEX], &degrees,
                                             sizeof degrees, err));
    return write_chunk(writer, chunk, block.bytes, err);
}

static prg_status create(prg_job *job, prg_budget *budget, prg_writer **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_writer *writer = *out;
    writer->job = job;
    writer->budget = prg_budget_share(budget, PRG_NO_LIMIT);
    /* Allow the tapes of index entries a sliver of a large budget. They are tiny compared with the
     * graph, so that can keep them off the disk. */
    prg_set_allowance(job, &writer->budget,
                      prg_excess(prg_budget_left(budget), 32 * PRG_MIB) / 256);
    writer->columns.add_chunk = add_column_chunk;
    writer->columns.counts.column_bits =
        (uint32_t)prg_tuned(job->tuning.column_bits, PRG_MAX_COLUMN_BITS);
    for (prg_section_kind kind = PRG_SECTION_NAME_INDEX; kind <= PRG_SECTION_DEGREE_INDEX; kind++)
        PRG_TRY(prg_tape_create(&job->spill, &writer->budget, &writer->indexes[kind], err));
    return PRG_OK;
}

static prg_status write_header(prg_writer *writer, prg_error *err)
{
    prg_file_header header = {PRG_MAGIC, PRG_FORMAT_VERSION, 0};
    header.check = prg_header_check(&header);
    return write_bytes(writer, &header, sizeof header, err);
}

prg_status prg_writer_open(prg_job *job, prg_budget *budget, const char *path, prg_writer **out,
                           prg_error *err)
{
    PRG_TRY(create(job, budget, out, err));
    prg_writer *writer = *out;
    PRG_TRY(prg_staged_file_open(&job->io, path, &writer->file, err));
    const prg_file *base = prg_staged_file_base(writer->file);
    if (prg_file_is_terminal(base))
        return prg_fail(err, PRG_ERR_USAGE,
                        "%s is a terminal, and a graph is not text; name a file", base->name);
    if (base->regular)
        PRG_TRY(prg_spill_beside(&job->spill, path, err));
    return write_header(writer, err);
}

prg_status prg_writer_open_temporary(prg_job *job, prg_budget *budget, const char *name,
                                     prg_writer **out, prg_error *err)
{
    PRG_TRY(create(job, budget, out, err));
    (*out)->temporary_name = name;
    PRG_TRY(prg_spill_open_file(&job->spill, &(*out)->temporary, err));
    return write_header(*out, err);
}

void prg_writer_discard(prg_writer *writer)
{
    if (!writer)
        return;
    prg_name_packer_close(writer->names);
    for (prg_section_kind kind = 0; kind < PRG_SECTION_KINDS; kind++)
        prg_tape_destroy(writer->indexes[kind]);
    prg_staged_file_discard(writer->file);
    prg_file_close(&writer->temporary);
    prg_budget_close(&writer->budget);
    prg_free(writer);
}

prg_column_consumer *prg_writer_columns(prg_writer *writer)
{
    return &writer->columns;
}

const prg_counts *prg_writer_counts(const prg_writer *writer)
{
    return &writer->columns.counts;
}

static bool has_property(const prg_writer *writer, const char *key)
{
    const char *end = writer->properties + writer->property_bytes;
    const char *known = writer->properties;
    while (known < end && strcmp(known, key) != 0)
        known = strchr(strchr(known, '\0') + 1, '\0') + 1;
    return known < end;
}

prg_status prg_writer_set_property(prg_writer *writer, const char *key, const char *value,
                                   prg_error *err)
{
    if (has_property(writer, key))
        return PRG_OK;
    size_t bytes = strlen(key) + strlen(value) + 2;
    if (bytes > PRG_MAX_PROPERTY_BYTES - writer->property_bytes)
        return prg_fail(err, PRG_ERR_INPUT, "the input's %s is too long to record", key);
    (void)stpcpy(stpcpy(writer->properties + writer->property_bytes, key) + 1, value);
    writer->property_bytes += bytes;
    return PRG_OK;
}

/* Writes the chunk of names that prg_name_packer_seal packed, and records its index entry.
 * counts.nodes must already include those names. */
static prg_status write_sealed(prg_writer *writer, prg_name_packer *block, prg_error *err)
{
    prg_node_chunk entry = {writer->offset, block->sealed_bytes,
                            (uint32_t)writer->columns.counts.nodes - block->sealed_names};
    writer->columns.counts.name_blocks++;
    PRG_TRY(prg_tape_write(writer->indexes[PRG_SECTION_NAME_INDEX], &entry, sizeof entry, err));
    return write_chunk(writer, block->chunk, entry.bytes, err);
}

static prg_status write_gathered_names(prg_writer *writer, prg_error *err)
{
    PRG_TRY(prg_name_packer_seal(writer->names, err));
    return write_sealed(writer, writer->names, err);
}

prg_status prg_writer_add_name_block(prg_writer *writer, prg_name_packer *block, prg_error *err)
{
    writer->columns.counts.nodes += block->sealed_names;
    return write_sealed(writer, block, err);
}

prg_status prg_writer_add_name(prg_writer *writer, prg_name name, prg_error *err)
{
    if (writer->columns.counts.nodes == PRG_MAX_NODES)
        return prg_fail(err, PRG_ERR_INPUT, "the graph has more than %" PRIu32 " nodes, the limit",
                        PRG_MAX_NODES);
    if (!writer->names)
        PRG_TRY(prg_name_packer_open(writer->job, &writer->budget, &writer->names, err));
    if (!prg_name_fits(writer->names, name))
        PRG_TRY(write_gathered_names(writer, err));
    prg_name_packer_add(writer->names, name);
    writer->columns.counts.nodes++;
    return PRG_OK;
}

prg_status prg_writer_end_names(prg_writer *writer, uint32_t flags, prg_error *err)
{
    writer->columns.counts.flags |= flags;
    if (writer->names)
        PRG_TRY(write_gathered_names(writer, err));
    prg_name_packer_close(writer->names);
    writer->names = NULL;
    end_section(writer, PRG_SECTION_NAMES);
    return PRG_OK;
}

prg_status prg_writer_add_order(prg_writer *writer, const uint32_t *nodes, prg_error *err)
{
    const prg_counts *counts = &writer->columns.counts;
    size_t width = (size_t)1 << counts->column_bits;
    uint8_t *chunk = prg_alloc(&writer->budget,
                               prg_order_payload_bytes(counts, width) + PRG_CHUNK_FRAME_BYTES, err);
    prg_status status = chunk ? PRG_OK : PRG_ERR_MEMORY;
    for (uint64_t first = 0; status == PRG_OK && first < counts->nodes; first += width) {
        size_t positions = prg_min(counts->nodes - first, width);
        prg_order_pack(counts, nodes + first, positions, chunk + PRG_CHUNK_HEAD_BYTES);
        status = write_chunk(writer, chunk, prg_order_payload_bytes(counts, positions), err);
    }
    prg_free(chunk);
    end_section(writer, PRG_SECTION_ORDER);
    return status;
}

static prg_status write_index(prg_writer *writer, prg_section_kind kind, prg_error *err)
{
    prg_tape *entries = writer->indexes[kind];
    PRG_TRY(prg_tape_rewind(entries, PRG_TAPE_CONSUME, err));
    while (prg_tape_left(entries) > 0) {
        size_t bytes =
            prg_min(prg_tape_left(entries), PRG_TABLE_PAGE_ENTRIES * prg_entry_bytes(kind));
        PRG_TRY(prg_tape_read(entries, writer->small_chunk + PRG_CHUNK_HEAD_BYTES, bytes, err));
        PRG_TRY(write_chunk(writer, writer->small_chunk, bytes, err));
    }
    end_section(writer, kind);
    return PRG_OK;
}

void prg_writer_end_edges(prg_writer *writer)
{
    end_section(writer, PRG_SECTION_EDGES);
}

/* Creates the tape for a table's index, unless it exists. */
static prg_status begin_index(prg_writer *writer, prg_section_kind table, prg_error *err)
{
    prg_tape **index = &writer->indexes[table + 1];
    return *index ? PRG_OK : prg_tape_create(&writer->job->spill, &writer->budget, index, err);
}

prg_status prg_writer_add_rows(prg_writer *writer, prg_section_kind table, uint8_t *chunk,
                               uint32_t payload_bytes, uint32_t first_node, prg_error *err)
{
    prg_node_chunk entry = {writer->offset, payload_bytes, first_node};
    PRG_TRY(begin_index(writer, table, err));
    PRG_TRY(prg_tape_write(writer->indexes[table + 1], &entry, sizeof entry, err));
    return write_chunk(writer, chunk, payload_bytes, err);
}

prg_status prg_writer_end_table(prg_writer *writer, prg_section_kind table, prg_error *err)
{
    end_section(writer, table);
    PRG_TRY(begin_index(writer, table, err));
    return write_index(writer, table + 1, err);
}

prg_status prg_writer_add_field_list(prg_writer *writer, const void *payload, size_t bytes,
                                     prg_error *err)
{
    PRG_TRY(write_small(writer, payload, bytes, err));
    end_section(writer, PRG_SECTION_FIELDS);
    return PRG_OK;
}

static prg_status write_rest(prg_writer *writer, prg_error *err)
{
    for (prg_section_kind kind = PRG_SECTION_NAME_INDEX; kind <= PRG_SECTION_DEGREE_INDEX; kind++)
        PRG_TRY(write_index(writer, kind, err));
    PRG_TRY(write_small(writer, writer->properties, writer->property_bytes, err));
    end_section(writer, PRG_SECTION_PROPERTIES);
    PRG_TRY(write_small(writer, &writer->columns.counts, sizeof writer->columns.counts, err));
    end_section(writer, PRG_SECTION_COUNTS);

    prg_file_footer footer = {.directory_offset = writer->offset, .magic = PRG_MAGIC};
    PRG_TRY(
        write_small(writer, writer->sections, writer->section_count * sizeof(prg_section), err));
    footer.identity = writer->identity;
    return write_small(writer, &footer, sizeof footer, err);
}

prg_status prg_writer_commit(prg_writer *writer, uint64_t *file_bytes, prg_error *err)
{
    PRG_TRY(write_rest(writer, err));
    *file_bytes = writer->offset;
    prg_staged_file *file = writer->file;
    writer->file = NULL;
    return prg_staged_file_commit(file, err);
}

prg_status prg_writer_commit_temporary(prg_writer *writer, prg_graph **graph, prg_error *err)
{
    prg_file *file = &writer->temporary;
    PRG_TRY(write_rest(writer, err));
    writer->job->spill.written_bytes += writer->offset;
    file->size = writer->offset;
    prg_free(file->name);
    file->name = prg_copy_string(file->io->budget, writer->temporary_name, err);
    return file->name ? prg_graph_adopt(writer->job, file, graph, err) : PRG_ERR_MEMORY;
}

/* open.c: opening a graph file, and reading its header, footer, directory, counts and
 * properties. */
#include "job/team.h"
#include "store/chunk.h"
#include "store/fields/field_list.h"

#include <inttypes.h>
#include <stdio.h>

#define FOOTER_BYTES (sizeof(prg_file_footer) + PRG_CHUNK_FRAME_BYTES)

static prg_status fail_newer(const prg_graph *graph, const char *what, prg_error *err)
{
    return prg_fail(err, PRG_ERR_CORRUPT,
                    "%s: the graph file has %s, and so needs a newer prgraph than " PRG_VERSION
                    "; upgrade, or convert it again",
                    graph->file.name, what);
}

static prg_status read_header(prg_graph *graph, prg_error *err)
{
    const prg_file *file = &graph->file;
    if (!file->regular)
        return prg_fail(
            err, PRG_ERR_USAGE,
            "%s: a graph is read many times, so it must be a regular file; save it first",
            file->name);
    prg_file_header header = {0};
    PRG_TRY(prg_file_read_at(file, 0, &header, prg_min(sizeof header, file->size), err));
    if (header.magic != PRG_MAGIC)
        return prg_fail(err, PRG_ERR_CORRUPT,
                        "%s: offset 0: not a graph file%s; make one with prgraph-convert",
                        file->name, file->size == 0 ? " (it is empty)" : "");
    if (file->size < sizeof header + FOOTER_BYTES)
        return prg_damaged(graph, file->size, "it is cut short", err);
    if (header.check != prg_header_check(&header) || header.version == 0)
        return prg_damaged(graph, offsetof(prg_file_header, version), "wrong version or checksum",
                           err);
    if (header.version > PRG_FORMAT_VERSION) {
        char what[32];
        (void)snprintf(what, sizeof what, "format version %" PRIu32, header.version);
        return fail_newer(graph, what, err);
    }
    graph->info.format_version = header.version;
    return PRG_OK;
}

static prg_status read_footer(prg_graph *graph, prg_file_footer *footer, prg_error *err)
{
    uint8_t chunk[FOOTER_BYTES];
    uint64_t offset = graph->file.size - sizeof chunk;
    PRG_TRY(prg_file_read_at(&graph->file, offset, chunk, sizeof chunk, err));
    memcpy(footer, chunk + PRG_CHUNK_HEAD_BYTES, sizeof *footer);
    if (footer->magic != PRG_MAGIC)
        return prg_damaged(graph, offset, "it has no footer, so it may be cut short", err);
    graph->info.identity = footer->identity;
    return prg_chunk_check(graph, offset, chunk, sizeof *footer, err);
}

static prg_status note_section(prg_graph *graph, const prg_section *section, prg_error *err)
{
    for (prg_section_kind kind = 0; kind < PRG_SECTION_KINDS; kind++) {
        if (memcmp(section->tag, prg_section_tag(kind), sizeof section->tag) == 0) {
            graph->sections[kind] = *section;
            return PRG_OK;
        }
    }
    return section->flags & PRG_SECTION_REQUIRED ? fail_newer(graph, "an unknown section", err)
                                                 : PRG_OK;
}

static bool has_all_sections(const prg_graph *graph)
{
    bool has_fields = graph->sections[PRG_SECTION_FIELDS].offset != 0;
    for (prg_section_kind kind = 0; kind < PRG_SECTION_KINDS; kind++) {
        bool expected = kind < PRG_SECTION_FIELDS || has_fields;
        if (kind != PRG_SECTION_ORDER && (graph->sections[kind].offset != 0) != expected)
            return false;
    }
    return true;
}

/* Reads the directory of sections, at `offset`, into graph->sections. The sections must follow each
 * other without a gap, from the header to the directory. */
static prg_status read_directory(prg_graph *graph, uint64_t offset, prg_error *err)
{
    uint8_t chunk[PRG_MAX_DIRECTORY_SECTIONS * sizeof(prg_section) + PRG_CHUNK_FRAME_BYTES];
    uint64_t end = graph->file.size - FOOTER_BYTES;
    uint64_t bytes = prg_excess(prg_excess(end, offset), PRG_CHUNK_FRAME_BYTES);
    if (bytes == 0 || bytes + PRG_CHUNK_FRAME_BYTES > sizeof chunk || bytes % sizeof(prg_section))
        return prg_damaged(graph, end, "impossible footer", err);
    PRG_TRY(prg_chunk_read(graph, offset, chunk, bytes, err));

    uint64_t reached = sizeof(prg_file_header);
    for (size_t at = 0; at < bytes; at += sizeof(prg_section)) {
        prg_section section;
        memcpy(&section, chunk + PRG_CHUNK_HEAD_BYTES + at, sizeof section);
        if (section.offset != reached || section.bytes > prg_excess(offset, reached))
            return prg_damaged(graph, offset, "impossible directory", err);
        reached += section.bytes;
        PRG_TRY(note_section(graph, &section, err));
    }
    if (reached != offset || !has_all_sections(graph))
        return prg_damaged(graph, offset, "a section is missing", err);
    graph->info.reordered = graph->sections[PRG_SECTION_ORDER].offset != 0;
    return PRG_OK;
}

/* Checks the file's counts against each other and against the sizes of the index and order
 * sections, so that no count can be absurd for the size of the file. */
static bool counts_are_possible(const prg_graph *graph)
{
    const prg_counts *counts = &graph->counts;
    const prg_section *sections = graph->sections;
    uint64_t columns = prg_count_columns(counts);
    return columns <= PRG_MAX_COLUMNS && counts->blocks <= graph->file.size &&
           counts->name_blocks <= counts->nodes &&
           counts->nodes <= counts->name_blocks * PRG_MAX_NAME_BLOCK_BYTES &&
           prg_ceil_div(counts->edges, PRG_MAX_BLOCK_EDGES) <= counts->blocks &&
           counts->blocks <= counts->edges && counts->sinks <= counts->nodes &&
           sections[PRG_SECTION_BLOCK_INDEX].bytes ==
               prg_table_bytes(counts->blocks, sizeof(prg_block_entry)) &&
           sections[PRG_SECTION_NAME_INDEX].bytes ==
               prg_table_bytes(counts->name_blocks, sizeof(prg_node_chunk)) &&
           sections[PRG_SECTION_DEGREE_INDEX].bytes ==
               prg_table_bytes(columns, sizeof(prg_node_chunk)) &&
           (!graph->info.reordered ||
            sections[PRG_SECTION_ORDER].bytes == prg_order_section_bytes(counts));
}

static prg_status read_counts(prg_graph *graph, prg_error *err)
{
    const prg_section *section = &graph->sections[PRG_SECTION_COUNTS];
    prg_counts *counts = &graph->counts;
    uint8_t chunk[sizeof *counts + PRG_CHUNK_FRAME_BYTES];
    if (section->bytes != sizeof chunk)
        return prg_damaged(graph, section->offset, "impossible counts", err);
    PRG_TRY(prg_chunk_read(graph, section->offset, chunk, sizeof *counts, err));
    memcpy(counts, chunk + PRG_CHUNK_HEAD_BYTES, sizeof *counts);

    if (counts->flags & ~(PRG_GRAPH_WEIGHTED | PRG_GRAPH_INTEGER_NAMES))
        return fail_newer(graph, "an unknown flag", err);
    if (counts->nodes == 0 || counts->nodes > PRG_MAX_NODES || counts->column_bits == 0 ||
        counts->column_bits > PRG_MAX_COLUMN_BITS || !counts_are_possible(graph))
        return prg_damaged(graph, section->offset, "impossible counts", err);

    prg_graph_info *info = &graph->info;
    info->nodes = counts->nodes;
    info->edges = counts->edges;
    info->sinks = counts->sinks;
    info->self_loops = counts->self_loops;
    info->columns = prg_count_columns(counts);
    info->blocks = counts->blocks;
    info->block_bytes = counts->block_bytes;
    info->weighted = counts->flags & PRG_GRAPH_WEIGHTED;
    info->integer_names = counts->flags & PRG_GRAPH_INTEGER_NAMES;
    return PRG_OK;
}

static prg_status read_properties(prg_graph *graph, prg_error *err)
{
    const prg_section *section = &graph->sections[PRG_SECTION_PROPERTIES];
    if (section->bytes < PRG_CHUNK_FRAME_BYTES ||
        section->bytes > PRG_MAX_PROPERTY_BYTES + PRG_CHUNK_FRAME_BYTES)
        return prg_damaged(graph, section->offset, "impossible properties", err);
    size_t bytes = section->bytes - PRG_CHUNK_FRAME_BYTES;
    PRG_TRY_ALLOC(graph->property_text, &graph->job->budget, section->bytes, err);
    PRG_TRY_ALLOC(graph->properties, &graph->job->budget, bytes / 2 * sizeof(prg_property), err);
    PRG_TRY(prg_chunk_read(graph, section->offset, (uint8_t *)graph->property_text, bytes, err));

    const char *key = graph->property_text + PRG_CHUNK_HEAD_BYTES;
    for (const char *end = key + bytes; key < end;) {
        const char *key_end = memchr(key, '\0', (size_t)(end - key));
        const char *value_end =
            key_end ? memchr(key_end + 1, '\0', (size_t)(end - key_end - 1)) : NULL;
        if (!value_end)
            return prg_damaged(graph, section->offset, "impossible properties", err);
        graph->properties[graph->property_count++] = (prg_property){key, key_end + 1};
        key = value_end + 1;
    }
    return PRG_OK;
}

static prg_status compare_with_leader(const prg_graph *graph, prg_error *err)
{
    uint64_t identity = graph->info.identity;
    PRG_TRY(prg_team_broadcast(graph->job, &identity, sizeof identity, err));
    if (identity == graph->info.identity)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s is not the graph file that process 0 has; give all a copy of the same file",
                    graph->file.name);
}

static prg_status read_metadata(prg_graph *graph, prg_error *err)
{
    prg_file_footer footer;
    graph->info.file_bytes = graph->file.size;
    PRG_TRY(read_header(graph, err));
    PRG_TRY(read_footer(graph, &footer, err));
    PRG_TRY(read_directory(graph, footer.directory_offset, err));
    PRG_TRY(read_counts(graph, err));
    PRG_TRY(read_properties(graph, err));
    return prg_read_field_list(graph, err);
}

static prg_status close_on_failure(prg_graph **graph, prg_status status)
{
    if (status != PRG_OK) {
        prg_graph_close(*graph);
        *graph = NULL;
    }
    return status;
}

prg_status prg_graph_adopt(prg_job *job, prg_file *file, prg_graph **out, prg_error *err)
{
    *out = prg_alloc(&job->budget, sizeof **out, err);
    if (!*out) {
        prg_file_close(file);
        return PRG_ERR_MEMORY;
    }
    (*out)->job = job;
    (*out)->file = *file;
    *file = (prg_file){0};
    return close_on_failure(out, read_metadata(*out, err));
}

prg_status prg_graph_open(prg_job *job, const char *path, prg_graph **out, prg_error *err)
{
    prg_file file = {0};
    *out = NULL;
    PRG_TRY(prg_file_open(&job->io, path, &file, err));
    PRG_TRY(prg_graph_adopt(job, &file, out, err));
    PRG_TRY(close_on_failure(out, prg_spill_beside(&job->spill, path, err)));
    return close_on_failure(out, compare_with_leader(*out, err));
}

void prg_graph_close(prg_graph *graph)
{
    if (!graph)
        return;
    prg_file_close(&graph->file);
    prg_free(graph->property_text);
    prg_free(graph->properties);
    prg_free(graph->fields.text);
    prg_free(graph);
}

void prg_graph_get_info(const prg_graph *graph, prg_graph_info *info)
{
    prg_struct_export(info, &graph->info, sizeof graph->info);
}

const prg_property *prg_graph_property(const prg_graph *graph, size_t index)
{
    return index < graph->property_count ? &graph->properties[index] : NULL;
}

const char *prg_find_property(const prg_graph *graph, const char *key)
{
    for (size_t p = 0; p < graph->property_count; p++)
        if (strcmp(graph->properties[p].key, key) == 0)
            return graph->properties[p].value;
    return NULL;
}

const char *prg_graph_warning(const prg_graph *graph, size_t index)
{
    for (size_t p = 0; p < graph->property_count; p++) {
        const prg_property *property = &graph->properties[p];
        if (strncmp(property->key, PRG_WARNING_KEY, strlen(PRG_WARNING_KEY)) == 0 && index-- == 0)
            return property->value;
    }
    return NULL;
}

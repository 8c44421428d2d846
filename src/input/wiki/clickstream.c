/* Wikipedia's clickstream: how often readers went from one page to another. The rows of type
 * "link" are the edges. Fields are split at tabs, and nothing is quoted. */
#include "base/text.h"
#include "input/batch.h"
#include "input/wiki/origin.h"
#include "job/progress.h"

#define MAX_COLUMNS 6
/* A file without a header is taken for a clickstream only if its first rows, up to this many, all
 * parse as one. A single row would not do, since an edge list could begin with such a row. */
#define ROWS_TO_RECOGNISE 100

typedef enum { LINK, EXTERNAL, OTHER, REDLINK, TYPES } row_type;

static const char *const type_names[TYPES] = {"link", "external", "other", "redlink"};
static const char *const type_keys[TYPES] = {"links", "external_rows", "other_rows",
                                             "redlink_rows"};

typedef struct {
    const char *header; /* the header line; files in layouts[0] may lack it */
    size_t columns;
    size_t source, destination, type, clicks;
} layout;

static const layout layouts[] = {
    {"prev\tcurr\ttype\tn", 4, 0, 1, 2, 3},
    {"prev_id\tcurr_id\tn\tprev_title\tcurr_title\ttype", 6, 3, 4, 5, 2},
};

typedef struct {
    prg_field source;
    prg_field destination;
    row_type type;
    uint64_t clicks;
} click_row;

typedef struct {
    const layout *layout;
    prg_batches batches;
    _Atomic uint64_t rows[TYPES];
} click_reader;

typedef struct {
    prg_origins origins;
    const layout *layouts[]; /* of each file */
} click_files;

static bool equals(const char *bytes, const char *end, const char *text)
{
    return prg_compare_bytes(bytes, (size_t)(end - bytes), text, strlen(text)) == 0;
}

static const layout *layout_of(const prg_head *head)
{
    const char *end = prg_line_end(head->bytes, head->bytes + head->length);
    return equals(head->bytes, end, layouts[1].header) ? &layouts[1] : &layouts[0];
}

/* Parses a row, and moves *place from the start of its line to the end. */
static prg_status split_row(const layout *columns, const char **place, const char *end,
                            click_row *row, prg_error *err)
{
    const char *line = *place;
    const char *at = line;
    prg_field fields[MAX_COLUMNS] = {{0}};
    size_t count = 0;
    for (;; at++) {
        const char *start = at;
        while (at < end && *at != '\t' && !prg_is_line_end(*at))
            at++;
        if (count++ < MAX_COLUMNS)
            fields[count - 1] = (prg_field){start, (size_t)(at - start), PRG_UNQUOTED};
        if (at == end || *at != '\t')
            break;
    }
    *place = at;
    if (count != columns->columns)
        return prg_fail(err, PRG_ERR_INPUT, "%s has %zu fields, where a clickstream has %zu",
                        prg_quote_line(line, end).text, count, columns->columns);

    prg_field type = fields[columns->type];
    prg_field clicks = fields[columns->clicks];
    *row = (click_row){fields[columns->source], fields[columns->destination], LINK, 0};
    while (row->type < TYPES &&
           !equals(type.bytes, type.bytes + type.length, type_names[row->type]))
        row->type++;
    if (row->type == TYPES)
        return prg_fail(err, PRG_ERR_INPUT, "the type %s is not link, external, other or redlink",
                        prg_quote(type.bytes, type.length).text);
    if (!prg_parse_decimal(clicks.bytes, clicks.length, &row->clicks))
        return prg_fail(err, PRG_ERR_INPUT, "%s is no number of clicks",
                        prg_quote(clicks.bytes, clicks.length).text);
    return PRG_OK;
}

static const char *after_header(const layout *columns, const char *start, const char *end)
{
    bool has_header = equals(start, prg_line_end(start, end), columns->header);
    return has_header ? prg_next_line(start, end) : start;
}

static bool recognises(const prg_head *head)
{
    const layout *columns = layout_of(head);
    const char *end = head->lines_end;
    if (after_header(columns, head->bytes, end) != head->bytes)
        return true;
    size_t rows = 0;
    for (const char *at = head->bytes; at < end && rows < ROWS_TO_RECOGNISE;
         at = prg_next_line(at, end)) {
        click_row row;
        prg_error ignored;
        if (prg_is_line_end(*at))
            continue;
        if (split_row(columns, &at, end, &row, &ignored) != PRG_OK)
            return false;
        rows++;
    }
    return rows > 0;
}

static prg_status add_link(prg_batch *batch, const click_row *row, prg_error *err)
{
    static const prg_dialect plain = {.delimiter = '\t'};
    prg_name source;
    prg_name destination;
    PRG_TRY(prg_field_name(&plain, row->source, &batch->name_buffers[0], &source, err));
    PRG_TRY(prg_field_name(&plain, row->destination, &batch->name_buffers[1], &destination, err));
    return prg_batch_add_edge(batch, source, destination, (double)row->clicks, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    click_reader *reader = context;
    const char *end = chunk->bytes + chunk->length;
    const char *at =
        chunk->offset == 0 ? after_header(reader->layout, chunk->bytes, end) : chunk->bytes;
    uint64_t rows[TYPES] = {0};
    for (; at < end; at = prg_next_line(at, end)) {
        const char *line = at;
        if (prg_is_line_end(*line))
            continue;
        click_row row;
        if (split_row(reader->layout, &at, end, &row, err) != PRG_OK) {
            prg_error_append(err, "; download the file again");
            return prg_chunk_locate(chunk, line, err);
        }
        rows[row.type]++;
        if (row.type == LINK && add_link(&reader->batches.lanes[worker], &row, err) != PRG_OK)
            return prg_chunk_locate(chunk, line, err);
    }
    for (row_type type = LINK; type < TYPES; type++)
        reader->rows[type] += rows[type];
    return PRG_OK;
}

static prg_status open_files(prg_file_set *files, prg_input_needs *needs, prg_error *err)
{
    PRG_TRY_ALLOC(files->state, files->budget,
                  sizeof(click_files) + files->count * sizeof(const layout *), err);
    click_files *state = files->state;
    for (size_t f = 0; f < files->count; f++) {
        prg_head head;
        PRG_TRY(prg_source_peek(files->sources[f], &head, err));
        state->layouts[f] = layout_of(&head);
        if (!files->options->format && !recognises(&head))
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s: this is no clickstream, and those cannot be mixed with other "
                            "input; leave it out",
                            head.file_name);
        prg_origin origin = prg_origin_of(head.file_name, (prg_name){0});
        PRG_TRY(prg_origins_add(files->job, &state->origins, &origin, err));
        prg_source_suspend(files->sources[f]);
    }
    if (!needs->weighted)
        prg_notice(files->job, "the numbers of clicks are ignored; --weighted uses them");
    needs->least_bytes = prg_batches_memory_bytes(files->job);
    needs->drops_self_loops = true;
    return PRG_OK;
}

static prg_status read_file(const prg_file_set *files, size_t index, prg_consumer *consumer,
                            prg_error *err)
{
    const click_files *state = files->state;
    prg_file_set file = *files;
    file.sources += index;
    click_reader reader = {.layout = state->layouts[index],
                           .batches = {consumer, .weighted = files->options->weighted}};
    prg_chunk_plan plan = {.parse = parse_chunk, .context = &reader};
    PRG_TRY(prg_batches_read(&file, &reader.batches, &plan, err));
    for (row_type type = LINK; type < TYPES; type++)
        consumer->add_count(consumer, type_keys[type], reader.rows[type]);
    return prg_batches_finish(&file, &reader.batches, 0, 0, err);
}

static prg_status read_files(prg_file_set *files, prg_consumer *consumer, prg_error *err)
{
    const click_files *state = files->state;
    prg_begin_reading(files->job, files->sources, files->count);
    for (size_t f = 0; f < files->count; f++)
        PRG_TRY(read_file(files, f, consumer, err));
    return prg_origins_record(&state->origins, (prg_date){""}, consumer, err);
}

const prg_format prg_clickstream_format = {.name = "clickstream",
                                           .together = true,
                                           .recognises = recognises,
                                           .open = open_files,
                                           .read = read_files};

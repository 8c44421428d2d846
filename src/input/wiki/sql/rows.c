#include "input/wiki/sql/rows.h"

#include "input/chunker.h"
#include "input/text/ascii.h"

#include <inttypes.h>

/* Rows that have been found, and are yet to be parsed. */
typedef struct {
    prg_sql_stretch rows;
    prg_row_consumer consumer;
} pending_rows;

typedef struct {
    const prg_sql_reading *reading;
    prg_sql_scanner scanner;
    pending_rows pending[PRG_MAX_THREADS]; /* in each worker's current chunk */
} row_reader;

uint64_t prg_sql_rows_bytes(const prg_job *job)
{
    return prg_chunker_memory_bytes(job->threads, PRG_SQL_MAX_ROW_BYTES);
}

/* The error for a truncated file. It replaces any parse error that the truncation caused. */
static prg_status fail_cut_off(const row_reader *reader, const prg_chunk *chunk, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT,
                  "the dump ends in the middle of a statement, at offset %" PRIu64 "; %s",
                  chunk->offset + chunk->length, reader->reading->remedy);
    return prg_chunk_locate(chunk, chunk->bytes + chunk->length, err);
}

static prg_status fail_at(const row_reader *reader, const prg_chunk *chunk, const char *place,
                          prg_error *err)
{
    if (err->status != PRG_ERR_INPUT)
        return err->status;
    prg_error_prepend(err, "offset %" PRIu64 ": ",
                      chunk->offset + (uint64_t)(place - chunk->bytes));
    prg_error_append(err, "; %s", reader->reading->remedy);
    return prg_chunk_locate(chunk, place, err);
}

static prg_status fail_in_rows(const row_reader *reader, const prg_chunk *chunk, const char *place,
                               prg_error *err)
{
    size_t rest = chunk->length - (size_t)(place - chunk->bytes);
    return chunk->last && !memchr(place, ')', rest) ? fail_cut_off(reader, chunk, err)
                                                    : fail_at(reader, chunk, place, err);
}

/* Parses an INSERT's rows from *place on, and passes each to its consumer. `after_row` means that
 * *place is just after a row, and not after VALUES. Moves *place past the statement's semicolon, or
 * to the chunk's end if the statement goes on in the next chunk. */
static prg_status parse_rows(const row_reader *reader, unsigned lane, const prg_chunk *chunk,
                             bool after_row, const char **place, prg_error *err)
{
    const prg_sql_layout *layout = &reader->pending[lane].rows.table->layout;
    prg_row_consumer consumer = reader->pending[lane].consumer;
    const char *end = chunk->bytes + chunk->length;
    const char *at = *place;
    prg_sql_row row;
    memset(&row, 0, offsetof(prg_sql_row, unescaped));
    for (;; after_row = true) {
        if (after_row && *at != ',' && *(at = prg_skip_spaces(at)) != ',')
            break;
        const char *start = at = prg_skip_spaces(at + after_row);
        if (*at != '(') {
            after_row = false;
            break;
        }
        if (prg_sql_parse_row(layout, &at, end, &row, err) != PRG_OK)
            return fail_in_rows(reader, chunk, at, err);
        if (consumer.take(consumer.context, lane, &row, err) != PRG_OK)
            return fail_at(reader, chunk, start, err);
    }
    *place = at + (at < end);
    if (after_row && (*at == ';' || (at == end && !chunk->last)))
        return PRG_OK;
    prg_set_error(err, PRG_ERR_INPUT, "expected %s, at %s",
                  after_row ? "a comma or a semicolon after a row" : "a row in parentheses",
                  prg_sql_quote_from(at, end).text);
    return fail_in_rows(reader, chunk, at, err);
}

static prg_status parse_pending(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    const row_reader *reader = context;
    const prg_sql_stretch *rows = &reader->pending[worker].rows;
    if (!reader->pending[worker].consumer.take)
        return PRG_OK;
    prg_sql_lexer lexer = {rows->start, rows->end, .ends_file = true};
    for (bool after_row = rows->after_row; lexer.at < lexer.end; after_row = false) {
        if (!after_row) {
            prg_sql_table named;
            (void)prg_sql_next(&lexer);
            (void)prg_sql_read_insert(&lexer, &named);
        }
        PRG_TRY(parse_rows(reader, worker, chunk, after_row, &lexer.at, err));
    }
    return PRG_OK;
}

/* Adds rows to those pending if only white space, from `gap` on, is between them. If not, parses
 * those first. */
static prg_status add_pending(row_reader *reader, unsigned worker, prg_chunk *chunk,
                              const char *gap, prg_sql_stretch rows, prg_error *err)
{
    pending_rows *pending = &reader->pending[worker];
    if (pending->rows.table == rows.table && pending->rows.end == gap) {
        pending->rows.end = rows.end;
        return PRG_OK;
    }
    PRG_TRY(parse_pending(reader, worker, chunk, err));
    pending->rows = rows;
    return reader->reading->route(reader->reading->context, rows.table, &pending->consumer, err);
}

/* Reports the scanner's error in *err, unless the pending rows have one, which comes earlier. */
static prg_status fail_in_scan(row_reader *reader, unsigned worker, prg_chunk *chunk,
                               prg_error *err)
{
    if (reader->scanner.fault)
        (void)prg_chunk_locate(chunk, reader->scanner.fault, err);
    prg_error later = *err;
    PRG_TRY(parse_pending(reader, worker, chunk, err));
    *err = later;
    return err->status;
}

static prg_status cut_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    row_reader *reader = context;
    reader->pending[worker] = (pending_rows){0};
    prg_sql_lexer lexer = {chunk->bytes, chunk->bytes + chunk->length, chunk->last};
    for (const char *before = NULL; lexer.at != before;) {
        before = lexer.at;
        prg_sql_stretch rows;
        if (prg_sql_scan(&reader->scanner, &lexer, &rows, err) != PRG_OK)
            return fail_in_scan(reader, worker, chunk, err);
        if (rows.table)
            PRG_TRY(add_pending(reader, worker, chunk, before, rows, err));
    }
    if (chunk->last && !prg_sql_scan_end(&reader->scanner, &lexer)) {
        (void)fail_cut_off(reader, chunk, err);
        return fail_in_scan(reader, worker, chunk, err);
    }
    chunk->length = (size_t)(lexer.at - chunk->bytes);
    return PRG_OK;
}

prg_status prg_sql_read_rows(prg_job *job, prg_source *source, const prg_sql_reading *reading,
                             prg_error *err)
{
    row_reader reader = {.reading = reading,
                         .scanner = {.catalog = reading->catalog, .file = reading->file}};
    prg_chunk_plan plan = {.cut = cut_chunk,
                           .parse = parse_pending,
                           .context = &reader,
                           .max_record_bytes = PRG_SQL_MAX_ROW_BYTES,
                           .record_noun = "row"};
    return prg_read_chunks(job, source, &plan, err);
}

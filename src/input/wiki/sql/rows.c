#include "input/wiki/sql/rows.h"

#include "input/chunker.h"
#include "input/text/ascii.h"
#include "job/progress.h"

#include <inttypes.h>

#define MAX_ROW_BYTES (320 * PRG_KIB)

typedef struct {
    const prg_sql_layout *layout;
    prg_sql_row_fn *take;
    void *context;

    /* Whether a chunk begins just after a row of an INSERT, and not between statements: for the
     * next chunk to be cut, and for each worker's current chunk. */
    bool next_after_row;
    bool after_row[PRG_MAX_THREADS];
    bool completed;
    prg_date completed_on;
} row_reader;

prg_status prg_sql_lay_out(const prg_sql_table *table,
                           const prg_sql_field fields[PRG_SQL_MAX_FIELDS], prg_sql_layout *layout,
                           prg_error *err)
{
    *layout = (prg_sql_layout){.table = table};
    memset(layout->fields, PRG_SQL_MAX_FIELDS, sizeof layout->fields);
    for (uint8_t f = 0; f < PRG_SQL_MAX_FIELDS; f++) {
        if (!fields[f].column)
            continue;
        size_t column = prg_sql_find_column(table, fields[f].column);
        if (column < table->column_count) {
            layout->types[column] = (uint8_t)fields[f].type;
            layout->fields[column] = f;
            layout->has_text |= fields[f].type >= PRG_SQL_TEXT;
        } else if (!fields[f].optional) {
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s: the %s table has no column %s; give a dump of a MediaWiki table",
                            table->origin.file_name, table->name, fields[f].column);
        }
    }
    return PRG_OK;
}

uint64_t prg_sql_rows_bytes(const prg_job *job)
{
    return prg_chunker_memory_bytes(job->threads, MAX_ROW_BYTES);
}

/* The error for a truncated file. It replaces any parse error that the truncation caused. */
static prg_status fail_cut_off(const prg_chunk *chunk, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT,
                  "the dump ends in the middle of a statement, at offset %" PRIu64
                  "; download it again",
                  chunk->offset + chunk->length);
    return prg_chunk_locate(chunk, chunk->bytes + chunk->length, err);
}

/* Skips the rows of an INSERT without parsing them, and returns its semicolon, or `end`. Sets
 * *after_last to the end of the last complete row, if there is one. */
static const char *skim_rows(const char *at, const char *end, const char **after_last)
{
    for (const char *semicolon = prg_find_or_end(at, end, ';');;) {
        const char *stop = prg_find_or_end(at, semicolon, '\'');
        const char *close = memrchr(at, ')', (size_t)(stop - at));
        if (close)
            *after_last = close + 1;
        if (stop == semicolon)
            return stop;
        bool has_escapes;
        at = prg_sql_string_end(stop + 1, end, &has_escapes);
        if (at++ == end)
            return end;
        if (at > semicolon)
            semicolon = prg_find_or_end(at, end, ';');
    }
}

/* Cuts the chunk after its last whole row or statement. It never fails: errors are left to
 * parse_chunk, so that the first in the file is the one reported. */
static prg_status cut_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)err;
    row_reader *reader = context;
    prg_sql_lexer lexer = {.at = chunk->bytes,
                           .end = chunk->bytes + chunk->length,
                           .ends_file = chunk->last,
                           .completed = reader->completed,
                           .completed_on = reader->completed_on};
    const char *cut = chunk->bytes;
    reader->after_row[worker] = reader->next_after_row;
    for (bool in_rows = reader->next_after_row;; in_rows = false) {
        if (!in_rows) {
            reader->next_after_row = false;
            prg_sql_stop stop = prg_sql_skip_to_rows(&lexer, reader->layout->table, &cut);
            if (stop == PRG_SQL_OTHER_INSERT)
                return PRG_OK;
            if (stop != PRG_SQL_AT_ROWS)
                break;
        }
        const char *before = cut;
        lexer.at = skim_rows(lexer.at, lexer.end, &cut);
        reader->next_after_row |= cut != before;
        if (lexer.at++ == lexer.end)
            break;
    }
    reader->completed = lexer.completed;
    reader->completed_on = lexer.completed_on;
    if (!chunk->last)
        chunk->length = (size_t)(cut - chunk->bytes);
    return PRG_OK;
}

static prg_status fail_at(const prg_chunk *chunk, const char *place, prg_error *err)
{
    if (err->status != PRG_ERR_INPUT)
        return err->status;
    prg_error_prepend(err, "offset %" PRIu64 ": ",
                      chunk->offset + (uint64_t)(place - chunk->bytes));
    prg_error_append(err, "; download the dump again");
    return prg_chunk_locate(chunk, place, err);
}

static prg_status fail_in_rows(const prg_chunk *chunk, const char *place, prg_error *err)
{
    size_t rest = chunk->length - (size_t)(place - chunk->bytes);
    return chunk->last && !memchr(place, ')', rest) ? fail_cut_off(chunk, err)
                                                    : fail_at(chunk, place, err);
}

/* Parses an INSERT's rows from *place on, and passes each to reader->take. `after_row` means that
 * *place is just after a row, and not after VALUES. Moves *place past the statement's semicolon, or
 * to the chunk's end if the statement goes on in the next chunk. */
static prg_status parse_rows(const row_reader *reader, unsigned lane, const prg_chunk *chunk,
                             bool after_row, const char **place, prg_error *err)
{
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
        if (prg_sql_parse_row(reader->layout, &at, end, &row, err) != PRG_OK)
            return fail_in_rows(chunk, at, err);
        if (reader->take(reader->context, lane, &row, err) != PRG_OK)
            return fail_at(chunk, start, err);
    }
    *place = at + (at < end);
    if (after_row && (*at == ';' || (at == end && !chunk->last)))
        return PRG_OK;
    prg_set_error(err, PRG_ERR_INPUT, "expected %s, at %s",
                  after_row ? "a comma or a semicolon after a row" : "a row in parentheses",
                  prg_sql_quote_from(at, end).text);
    return fail_in_rows(chunk, at, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    const row_reader *reader = context;
    const prg_sql_table *table = reader->layout->table;
    prg_sql_lexer lexer = {
        .at = chunk->bytes, .end = chunk->bytes + chunk->length, .ends_file = true};
    if (reader->after_row[worker])
        PRG_TRY(parse_rows(reader, worker, chunk, true, &lexer.at, err));
    for (;;) {
        const char *statement;
        switch (prg_sql_skip_to_rows(&lexer, table, &statement)) {
        case PRG_SQL_AT_ROWS:
            PRG_TRY(parse_rows(reader, worker, chunk, false, &lexer.at, err));
            break;
        case PRG_SQL_AT_END:
            return PRG_OK;
        case PRG_SQL_CUT_OFF:
            return fail_cut_off(chunk, err);
        case PRG_SQL_OTHER_INSERT:
            if (chunk->last && lexer.at == lexer.end)
                return fail_cut_off(chunk, err);
            prg_set_error(err, PRG_ERR_INPUT,
                          "%s does not add whole rows to the %s table; give each table in a file "
                          "of its own, as Wikimedia publishes it",
                          prg_quote(statement, (size_t)(lexer.at - statement)).text, table->name);
            return prg_chunk_locate(chunk, statement, err);
        }
    }
}

prg_status prg_sql_read_rows(prg_job *job, prg_source *source, const prg_sql_layout *layout,
                             prg_sql_row_fn *take, void *context, prg_sql_ending *ending,
                             prg_error *err)
{
    row_reader reader = {.layout = layout, .take = take, .context = context};
    prg_chunk_plan plan = {.cut = cut_chunk,
                           .parse = parse_chunk,
                           .context = &reader,

                           .max_record_bytes = MAX_ROW_BYTES,
                           .record_noun = "row"};
    PRG_TRY(prg_read_chunks(job, source, &plan, err));
    *ending =
        (prg_sql_ending){reader.completed, reader.completed ? reader.completed_on : (prg_date){""}};
    if (!reader.completed)
        prg_warn(job, "%s: the closing line \"-- Dump completed\" is missing; rows may be too",
                 prg_source_name(source));
    return PRG_OK;
}

#include "input/formats/long_rows.h"

static void keep_first(prg_row_note *note, prg_field first)
{
    note->first = first;
    note->first.bytes = memcpy(note->first_bytes, first.bytes, first.length);
}

static uint64_t count_rows(const prg_chunk *chunk, bool continued)
{
    const char *end = chunk->bytes + chunk->length;
    uint64_t rows = prg_count_line_ends(chunk->bytes, chunk->length);
    rows += chunk->length > 0 ? !prg_is_line_end(end[-1]) : continued;
    for (const char *at = chunk->bytes; (at = memchr(at, '%', (size_t)(end - at))); at++)
        rows -= at == chunk->bytes ? !continued : prg_is_line_end(at[-1]);
    return rows;
}

/* Chooses where to end a chunk that holds no complete row. Returns the offset of the last complete
 * field that may begin the next chunk, and records in *next that the row continues. Returns 0 if
 * there is no such field. */
static size_t cut_within_row(const prg_row_cutter *cutter, const prg_chunk *chunk,
                             prg_row_note *next)
{
    prg_scanner s = {&cutter->dialect, chunk->bytes, chunk->bytes + chunk->length, false};
    if (!next->continued && (prg_at_comment(&s) || (cutter->counts_rows && *s.at == '%')))
        return 0;
    size_t leading = next->continued ? 0 : cutter->leading_fields;
    size_t filled = 0; /* the non-empty fields so far; the parsers skip empty ones */
    size_t cut = 0;
    prg_field first = {0};
    for (size_t index = 0;; index++) {
        const char *start = s.at;
        prg_field field;
        if (prg_scan_field(&s, &field) != PRG_SCAN_OK || s.row_ended ||
            field.length > PRG_MAX_FIELD_BYTES ||
            (index == 0 && field.length == 0 && !next->continued))
            break;
        /* Stop at a field that begins with a quote but scanned as unquoted: its closing quote may
         * be in bytes not yet read. */
        if (field.quoting == PRG_UNQUOTED && *field.bytes == '"' &&
            s.end - start < PRG_MAX_FIELD_BYTES)
            break;
        if (index == 0)
            first = field;
        else if (filled >= leading && (filled - leading) % cutter->group_fields == 0)
            cut = (size_t)(start - chunk->bytes);
        filled += field.length > 0;
    }
    if (cut > 0 && !next->continued)
        keep_first(next, first);
    next->continued |= cut > 0;
    return cut;
}

/* The length of the chunk's complete rows. If the chunk begins inside a row (`continued`), the rest
 * of that row is scanned separately: prg_whole_rows would take a leading # for a comment, and
 * overlook the quotes after it. */
static size_t whole_rows(const prg_dialect *dialect, const prg_chunk *chunk, bool continued)
{
    size_t done = 0;
    if (continued && dialect->spreadsheet) {
        size_t lines = prg_whole_lines(chunk->bytes, chunk->length);
        prg_scanner s = {dialect, chunk->bytes, chunk->bytes + lines, false};
        prg_scan scan = prg_skip_row(&s);
        if (scan != PRG_SCAN_OK)
            return scan == PRG_SCAN_OPEN_QUOTE ? 0 : lines;
        done = (size_t)(s.at - chunk->bytes);
    }
    return done + prg_whole_rows(dialect, chunk->bytes + done, chunk->length - done);
}

static prg_status cut_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)err;
    const prg_row_cutter *cutter = context;
    prg_row_note *note = &cutter->notes[worker];
    prg_row_note *next = cutter->next;
    note->row = next->row;
    note->continued = next->continued;
    if (next->continued)
        keep_first(note, next->first);

    size_t whole =
        chunk->last ? chunk->length : whole_rows(&cutter->dialect, chunk, next->continued);
    if (whole == 0 && !chunk->last) {
        chunk->length = cut_within_row(cutter, chunk, next);
        return PRG_OK;
    }
    chunk->length = whole;
    if (cutter->counts_rows)
        next->row += count_rows(chunk, next->continued);
    next->continued = false;
    return PRG_OK;
}

static uint64_t notes_bytes(const prg_job *job)
{
    return (job->threads + 1) * sizeof(prg_row_note);
}

uint64_t prg_long_rows_memory_bytes(const prg_job *job)
{
    return prg_batches_memory_bytes(job) + notes_bytes(job);
}

prg_status prg_read_long_rows(const prg_file_set *file, prg_row_cutter *cutter, prg_chunk_fn *parse,
                              uint64_t data_offset, prg_error *err)
{
    PRG_TRY_ALLOC(cutter->notes, file->budget, notes_bytes(file->job), err);
    cutter->next = &cutter->notes[file->job->threads];
    prg_chunk_plan plan = {
        .cut = cut_chunk, .parse = parse, .context = cutter, .skip_bytes = data_offset};
    prg_status status = prg_batches_read(file, &cutter->batches, &plan, err);
    cutter->rows = cutter->next->row;
    prg_free(cutter->notes);
    return status;
}

#include "input/wiki/sql/held_rows.h"

/* A row is one record on a tape. For each field in use it has the number, or the text's length and
 * then the text. A number takes a byte for each 7 bits, low bits first, and all but the last have
 * the high bit set. */
#define MAX_NUMBER_BYTES 10
#define MAX_RECORD_BYTES (PRG_SQL_MAX_FIELDS * (MAX_NUMBER_BYTES + PRG_MAX_TITLE_BYTES))
#define ROWS_PER_REPORT 65536

static char *put_number(char *at, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        *at++ = (char)(number | 0x80);
    *at++ = (char)number;
    return at;
}

static const char *get_number(const char *at, uint64_t *number)
{
    *number = 0;
    for (unsigned shift = 0;; shift += 7) {
        *number |= (uint64_t)(*at & 0x7F) << shift;
        if (!(*at++ & 0x80))
            return at;
    }
}

prg_status prg_hold_row(void *held, unsigned lane, const prg_sql_row *row, prg_error *err)
{
    prg_held_rows *self = held;
    char record[MAX_RECORD_BYTES];
    char *end = record;
    for (size_t f = 0; f < PRG_SQL_MAX_FIELDS; f++) {
        prg_sql_type type = self->use->fields[f].type;
        prg_name text = row->texts[f];
        if (type != PRG_SQL_UNUSED)
            end = put_number(end, type >= PRG_SQL_TEXT ? text.length : row->numbers[f]);
        if (type >= PRG_SQL_TEXT && text.length > 0)
            end = mempcpy(end, text.bytes, text.length);
    }
    if (!self->tapes[lane])
        PRG_TRY(prg_tape_create(&self->job->spill, self->budget, &self->tapes[lane], err));
    return prg_tape_write_record(self->tapes[lane], record, (size_t)(end - record), err);
}

static void unpack_row(const prg_table_use *use, const char *at, prg_sql_row *row)
{
    for (size_t f = 0; f < PRG_SQL_MAX_FIELDS; f++) {
        if (use->fields[f].type != PRG_SQL_UNUSED)
            at = get_number(at, &row->numbers[f]);
        if (use->fields[f].type >= PRG_SQL_TEXT) {
            row->texts[f] = (prg_name){at, row->numbers[f]};
            at += row->numbers[f];
        }
    }
}

typedef struct {
    prg_held_rows *held;
    prg_row_importer *importer;
    bool has_phase;
} release;

static prg_status release_lane(void *context, unsigned worker, uint64_t lane, prg_error *err)
{
    const release *self = context;
    const prg_table_use *use = self->held->use;
    prg_tape *tape = self->held->tapes[lane];
    if (!tape)
        return PRG_OK;
    PRG_TRY(prg_tape_rewind(tape, PRG_TAPE_CONSUME, err));
    prg_sql_row row = {0};
    char record[MAX_RECORD_BYTES];
    while (prg_tape_left(tape) > 0) {
        uint64_t left = prg_tape_left(tape);
        for (size_t rows = 0; rows < ROWS_PER_REPORT && prg_tape_left(tape) > 0; rows++) {
            size_t bytes;
            PRG_TRY(prg_tape_read_record(tape, record, &bytes, err));
            unpack_row(use, record, &row);
            PRG_TRY(use->take(self->importer, worker, &row, err));
        }
        uint64_t done = self->has_phase ? left - prg_tape_left(tape) : 0;
        PRG_TRY(prg_phase_advance(self->held->job, done, err));
    }
    return PRG_OK;
}

prg_status prg_release_rows(prg_held_rows *held, prg_row_importer *importer, const char *phase,
                            prg_error *err)
{
    uint64_t bytes = 0;
    for (unsigned lane = 0; lane < PRG_MAX_THREADS; lane++)
        bytes += held->tapes[lane] ? prg_tape_left(held->tapes[lane]) : 0;
    if (bytes == 0)
        return PRG_OK;
    prg_job *job = held->job;
    if (phase)
        prg_phase_begin(job, phase, PRG_UNIT_BYTES, bytes);
    PRG_TRY(prg_parallel_for(&job->pool, job->threads, job->threads, release_lane,
                             &(release){held, importer, phase != NULL}, err));
    prg_discard_rows(held);
    return PRG_OK;
}

void prg_discard_rows(prg_held_rows *held)
{
    for (unsigned lane = 0; lane < PRG_MAX_THREADS; lane++) {
        prg_tape_destroy(held->tapes[lane]);
        held->tapes[lane] = NULL;
    }
}

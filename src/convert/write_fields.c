#include "convert/write_fields.h"

#include "job/progress.h"
#include "sort/sorter.h"
#include "store/fields/field_writer.h"
#include "store/names/name_order.h"

/* An alias's record is its text and then this tail: a zero byte, its node (big-endian), and 1 for a
 * copy of a field's value or else 0. So of two that are alike, the copy comes last, and is left
 * out. */
#define TAIL_BYTES 6

typedef struct {
    prg_field_spool *spool;
    prg_field_writer *out;
    prg_sorter *aliases;
    uint64_t aliases_read;
    char row[PRG_VALUE_RECORD_BYTES];
    size_t alias_bytes;
    char alias[PRG_MAX_NAME_BYTES + TAIL_BYTES]; /* the last record that was made, or written */
} writing;

static prg_status sort_alias(writing *self, prg_alias alias, prg_error *err)
{
    char *tail = mempcpy(self->alias, alias.text.bytes, alias.text.length);
    if (self->spool->list.head.flags & PRG_MADE_FROM_WIKIS)
        prg_underscore_spaces(self->alias, alias.text.length);
    tail[0] = '\0';
    prg_store32(tail + 1, __builtin_bswap32(alias.node));
    tail[TAIL_BYTES - 1] = (char)alias.of_field;
    return prg_sorter_add_record(self->aliases, 0, self->alias, alias.text.length + TAIL_BYTES,
                                 err);
}

static prg_status sort_given_aliases(writing *self, prg_tape *tape, prg_error *err)
{
    PRG_TRY(prg_tape_rewind(tape, PRG_TAPE_CONSUME, err));
    while (prg_tape_left(tape) > 0) {
        prg_alias alias = {.text.bytes = self->row};
        PRG_TRY(prg_tape_read(tape, &alias.node, sizeof alias.node, err));
        PRG_TRY(prg_tape_read_record(tape, self->row, &alias.text.length, err));
        PRG_TRY(sort_alias(self, alias, err));
        PRG_TRY(prg_check_cancelled(&self->spool->job->interrupts, err));
    }
    return PRG_OK;
}

static prg_status write_values(writing *self, uint64_t nodes, prg_error *err)
{
    static const prg_name none[PRG_MAX_STORED_FIELDS];
    prg_field_spool *spool = self->spool;
    prg_tape *tape = spool->lanes[0].values;
    const size_t alias_fields[] = {prg_field_index(&spool->list, PRG_LABEL_FIELD),
                                   prg_field_index(&spool->list, PRG_WIKIDATA_FIELD)};
    if (tape)
        PRG_TRY(prg_tape_rewind(tape, PRG_TAPE_CONSUME, err));

    for (uint32_t node = 0; node < nodes;) {
        uint32_t given_node = PRG_NO_NODE;
        prg_name given[PRG_MAX_STORED_FIELDS];
        if (tape && prg_tape_left(tape) > 0)
            PRG_TRY(prg_field_spool_read(spool, self->row, &given_node, given, err));
        for (; node < nodes && node <= given_node; node++) {
            PRG_TRY(prg_field_writer_add_values(self->out, node == given_node ? given : none, err));
            PRG_TRY(prg_phase_count(spool->job, node + 1U, err));
        }
        for (size_t i = 0; given_node != PRG_NO_NODE && i < PRG_COUNT_OF(alias_fields); i++) {
            size_t field = alias_fields[i];
            if (field != PRG_NO_FIELD && field != spool->key && given[field].length > 0)
                PRG_TRY(sort_alias(self, (prg_alias){given[field], given_node, true}, err));
        }
    }
    return PRG_OK;
}

static prg_status write_alias(void *context, const void *record, size_t bytes, prg_error *err)
{
    writing *self = context;
    PRG_TRY(prg_phase_count(self->spool->job, ++self->aliases_read, err));
    if (bytes == self->alias_bytes && memcmp(record, self->alias, bytes - 1) == 0)
        return PRG_OK;
    memcpy(self->alias, record, bytes);
    self->alias_bytes = bytes;
    const char *tail = self->alias + bytes - TAIL_BYTES;
    prg_alias alias = {{self->alias, bytes - TAIL_BYTES},
                       __builtin_bswap32(prg_load32(tail + 1)),
                       tail[TAIL_BYTES - 1]};
    return prg_field_writer_add_alias(self->out, alias, err);
}

static prg_status write_all(writing *self, prg_budget *budget, prg_writer *writer, prg_error *err)
{
    prg_field_spool *spool = self->spool;
    prg_job *job = spool->job;
    uint64_t nodes = prg_writer_counts(writer)->nodes;
    prg_set_sort_allowance(job, budget, PRG_FIELD_WRITER_BYTES + PRG_SORTER_LANE_BYTES);
    PRG_TRY(prg_field_spool_sort(spool, budget, err));

    uint64_t sort_bytes = prg_excess(prg_budget_left(budget), PRG_FIELD_WRITER_BYTES);
    prg_sort_plan plan = prg_serial_sort_plan(PRG_SORT_RECORDS, sort_bytes);
    PRG_TRY(prg_sorter_create(job, budget, &plan, &self->aliases, err));
    PRG_TRY(prg_field_writer_open(job, budget, writer, &spool->list, &self->out, err));
    prg_phase_begin(job, "writing fields", PRG_UNIT_NODES, nodes);
    if (spool->list.count > 0)
        PRG_TRY(write_values(self, nodes, err));
    PRG_TRY(prg_field_writer_end_values(self->out, err));

    for (unsigned l = 0; l < job->threads; l++)
        if (spool->lanes[l].aliases)
            PRG_TRY(sort_given_aliases(self, spool->lanes[l].aliases, err));
    PRG_TRY(prg_sorter_finish(self->aliases, err));
    prg_phase_begin(job, "writing aliases", PRG_UNIT_NODES, prg_sorter_count(self->aliases));
    PRG_TRY(prg_sorter_each(self->aliases, 0, sort_bytes, write_alias, self, err));
    return prg_field_writer_finish(self->out, err);
}

prg_status prg_write_fields(prg_field_spool *spool, prg_budget *budget, prg_writer *writer,
                            prg_error *err)
{
    if (!spool->in_use)
        return PRG_OK;
    writing *self;
    PRG_TRY_ALLOC(self, budget, sizeof *self, err);
    self->spool = spool;
    prg_status status = write_all(self, budget, writer, err);
    prg_sorter_destroy(self->aliases);
    prg_field_writer_close(self->out);
    prg_free(self);
    return status;
}

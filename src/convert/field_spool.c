#include "convert/field_spool.h"

#include "job/progress.h"
#include "sort/sorter.h"

/* A row's record is its node and its precedence, big-endian so that records sort bytewise, and then
 * for each value that it gives: the field's index in one byte, the value, and a zero byte. */
enum { PRECEDENCE_AT = 4, VALUES_AT = 8 };

prg_status prg_field_spool_open(prg_field_spool *spool, prg_job *job, prg_budget *budget,
                                prg_error *err)
{
    *spool = (prg_field_spool){.job = job,
                               .budget = prg_budget_share(budget, PRG_NO_LIMIT),
                               .key = PRG_NO_FIELD,
                               .disputed_node = PRG_NO_NODE};
    PRG_TRY_ALLOC(spool->lanes, &spool->budget, job->threads * sizeof *spool->lanes, err);
    return PRG_OK;
}

void prg_field_spool_close(prg_field_spool *spool)
{
    for (unsigned l = 0; spool->lanes && l < spool->job->threads; l++) {
        prg_tape_destroy(spool->lanes[l].values);
        prg_tape_destroy(spool->lanes[l].aliases);
    }
    prg_free(spool->lanes);
    prg_budget_close(&spool->budget);
    spool->lanes = NULL;
}

prg_status prg_field_spool_declare(prg_field_spool *spool, prg_node_field field, size_t *index,
                                   prg_error *err)
{
    prg_field_list *list = &spool->list;
    spool->in_use = true;
    *index = prg_field_index(list, field.name);
    if (*index != PRG_NO_FIELD) {
        if (field.type == PRG_FIELD_TEXT)
            list->fields[*index].type = PRG_FIELD_TEXT;
        return PRG_OK;
    }
    if (list->count == PRG_MAX_STORED_FIELDS)
        return prg_fail(err, PRG_ERR_INPUT,
                        "with %s, the inputs have more than %d fields, which is the limit",
                        prg_quote(field.name, strlen(field.name)).text, PRG_MAX_STORED_FIELDS);
    *index = list->count++;
    memcpy(spool->names[*index], field.name, strnlen(field.name, PRG_MAX_FIELD_NAME_BYTES));
    list->fields[*index] = (prg_node_field){spool->names[*index], field.type};
    return PRG_OK;
}

static prg_status make_tape(prg_field_spool *spool, prg_tape **tape, prg_error *err)
{
    return *tape ? PRG_OK : prg_tape_create(&spool->job->spill, &spool->budget, tape, err);
}

static prg_status fail_too_long(const prg_value_row *row, prg_error *err)
{
    prg_name longest = {"", 0};
    for (size_t i = 0; i < row->count; i++)
        longest = row->values[i].length > longest.length ? row->values[i] : longest;
    return prg_fail(err, PRG_ERR_INPUT,
                    "one node's values have more than %d bytes together, which is the limit; the "
                    "longest is %s",
                    PRG_MAX_VALUE_BYTES, prg_quote(longest.bytes, longest.length).text);
}

prg_status prg_field_spool_add_values(prg_field_spool *spool, unsigned lane,
                                      const prg_value_row *row, prg_error *err)
{
    char record[PRG_VALUE_RECORD_BYTES];
    prg_store32(record, __builtin_bswap32(row->node));
    prg_store32(record + PRECEDENCE_AT, __builtin_bswap32(row->precedence));
    char *end = record + VALUES_AT;
    for (size_t i = 0, bytes = 0; i < row->count; i++) {
        prg_name value = row->values[i];
        if (value.length == 0)
            continue;
        bytes += value.length;
        if (bytes > PRG_MAX_VALUE_BYTES)
            return fail_too_long(row, err);
        *end++ = (char)row->fields[i];
        end = mempcpy(end, value.bytes, value.length);
        *end++ = '\0';
    }
    if (lane == 0) {
        spool->out_of_order |= row->node < spool->next_node;
        spool->next_node = row->node + UINT64_C(1);
    }
    PRG_TRY(make_tape(spool, &spool->lanes[lane].values, err));
    return prg_tape_write_record(spool->lanes[lane].values, record, (size_t)(end - record), err);
}

prg_status prg_field_spool_add_alias(prg_field_spool *spool, unsigned lane, uint32_t node,
                                     prg_name alias, prg_error *err)
{
    prg_tape **tape = &spool->lanes[lane].aliases;
    PRG_TRY(make_tape(spool, tape, err));
    PRG_TRY(prg_tape_write(*tape, &node, sizeof node, err));
    return prg_tape_write_record(*tape, alias.bytes, alias.length, err);
}

static uint32_t number_at(const char *record, size_t at)
{
    return __builtin_bswap32(prg_load32(record + at));
}

/* Sets values[f] for each of the spool's fields. */
static void split_record(const prg_field_spool *spool, prg_name record, prg_name *values)
{
    memset(values, 0, spool->list.count * sizeof *values);
    for (const char *at = record.bytes + VALUES_AT; at < record.bytes + record.length;) {
        prg_name *value = &values[(unsigned char)*at];
        *value = (prg_name){at + 1, strlen(at + 1)};
        at += value->length + 2;
    }
}

prg_status prg_field_spool_read(prg_field_spool *spool, char record[PRG_VALUE_RECORD_BYTES],
                                uint32_t *node, prg_name *values, prg_error *err)
{
    size_t bytes;
    PRG_TRY(prg_tape_read_record(spool->lanes[0].values, record, &bytes, err));
    *node = number_at(record, 0);
    split_record(spool, (prg_name){record, bytes}, values);
    return PRG_OK;
}

/* Makes one row of each node's sorted records. */
typedef struct {
    prg_field_spool *spool;
    prg_sorter *sorter;
    uint64_t records;
    prg_value_row row;
    size_t fields[PRG_MAX_STORED_FIELDS];
    prg_name values[PRG_MAX_STORED_FIELDS];
    size_t text_bytes;
    char text[2 * PRG_MAX_VALUE_BYTES]; /* room for one record beyond the limit */
} row_merger;

static prg_status end_row(row_merger *self, prg_error *err)
{
    if (self->text_bytes > 0)
        PRG_TRY(prg_field_spool_add_values(self->spool, 0, &self->row, err));
    memset(self->values, 0, sizeof self->values);
    self->text_bytes = 0;
    return PRG_OK;
}

static prg_status merge_record(void *context, const void *record, size_t bytes, prg_error *err)
{
    row_merger *self = context;
    prg_field_spool *spool = self->spool;
    if (number_at(record, 0) != self->row.node)
        PRG_TRY(end_row(self, err));
    self->row.node = number_at(record, 0);

    prg_name given[PRG_MAX_STORED_FIELDS];
    split_record(spool, (prg_name){record, bytes}, given);
    for (size_t field = 0; field < spool->list.count; field++) {
        prg_name value = given[field];
        prg_name *held = &self->values[field];
        if (value.length > 0 && held->length == 0) {
            *held = (prg_name){memcpy(self->text + self->text_bytes, value.bytes, value.length),
                               value.length};
            self->text_bytes += value.length;
        } else if (value.length > 0 && number_at(record, PRECEDENCE_AT) == PRG_USERS_PRECEDENCE &&
                   prg_compare_bytes(value.bytes, value.length, held->bytes, held->length) != 0) {
            spool->disputed_node = self->row.node;
            spool->disputed_field = field;
            return prg_fail(err, PRG_ERR_INPUT, "a node has two values of %s", spool->names[field]);
        }
    }
    if (self->text_bytes > PRG_MAX_VALUE_BYTES)
        return fail_too_long(&self->row, err);
    return prg_phase_count(spool->job, ++self->records, err);
}

static prg_status sort_tape(row_merger *self, prg_tape **tape, prg_error *err)
{
    PRG_TRY(prg_tape_rewind(*tape, PRG_TAPE_CONSUME, err));
    while (prg_tape_left(*tape) > 0) {
        size_t bytes;
        PRG_TRY(prg_tape_read_record(*tape, self->text, &bytes, err));
        PRG_TRY(prg_sorter_add_record(self->sorter, 0, self->text, bytes, err));
        PRG_TRY(prg_phase_count(self->spool->job, ++self->records, err));
    }
    prg_tape_destroy(*tape);
    *tape = NULL;
    return PRG_OK;
}

static prg_status sort_and_merge(row_merger *self, prg_budget *budget, prg_error *err)
{
    prg_field_spool *spool = self->spool;
    prg_job *job = spool->job;
    prg_phase_begin(job, "sorting fields", PRG_UNIT_NODES, 0);
    prg_sort_plan plan = prg_serial_sort_plan(PRG_SORT_RECORDS, prg_budget_left(budget));
    PRG_TRY(prg_sorter_create(job, budget, &plan, &self->sorter, err));
    for (unsigned l = 0; l < job->threads; l++)
        if (spool->lanes[l].values)
            PRG_TRY(sort_tape(self, &spool->lanes[l].values, err));
    PRG_TRY(prg_sorter_finish(self->sorter, err));

    spool->next_node = 0;
    spool->out_of_order = false;
    self->row =
        (prg_value_row){.count = spool->list.count, .fields = self->fields, .values = self->values};
    for (size_t field = 0; field < spool->list.count; field++)
        self->fields[field] = field;
    PRG_TRY(prg_sorter_each(self->sorter, 0, prg_excess(prg_budget_left(budget), PRG_TAPE_BYTES),
                            merge_record, self, err));
    return end_row(self, err);
}

prg_status prg_field_spool_sort(prg_field_spool *spool, prg_budget *budget, prg_error *err)
{
    for (unsigned l = 1; l < spool->job->threads; l++)
        spool->out_of_order |= spool->lanes[l].values != NULL;
    if (!spool->out_of_order)
        return PRG_OK;
    row_merger *merger;
    PRG_TRY_ALLOC(merger, budget, sizeof *merger, err);
    merger->spool = spool;
    prg_status status = sort_and_merge(merger, budget, err);
    prg_sorter_destroy(merger->sorter);
    prg_free(merger);
    return status;
}

#include "store/fields/field_writer.h"

#include "base/text.h"
#include "store/fields/field_list.h"

struct prg_field_writer {
    prg_writer *writer;
    prg_field_list list;
    prg_packer packer;
    size_t most_rows;

    /* The table that is being written, and the rows gathered for its next block. */
    prg_section_kind table;
    uint32_t first_node;
    prg_row_block_head head;
    uint8_t text[PRG_MAX_PLANE_BYTES];
    uint8_t chunk[PRG_ROW_BLOCK_BOUND + PRG_CHUNK_FRAME_BYTES];
};

prg_status prg_field_writer_open(const prg_job *job, prg_budget *budget, prg_writer *writer,
                                 const prg_field_list *list, prg_field_writer **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_field_writer *self = *out;
    self->writer = writer;
    self->list = *list;
    self->list.head =
        (prg_field_list_head){.stored_fields = (uint32_t)list->count, .flags = list->head.flags};
    self->most_rows = prg_tuned(job->tuning.name_block_names, PRG_MAX_BLOCK_ROWS);
    self->table = PRG_SECTION_VALUES;
    return prg_packer_open(budget, &self->packer, err);
}

void prg_field_writer_close(prg_field_writer *self)
{
    if (self)
        prg_packer_close(&self->packer);
    prg_free(self);
}

static prg_status write_block(prg_field_writer *self, prg_error *err)
{
    if (self->head.rows == 0)
        return PRG_OK;
    uint8_t *payload = self->chunk + PRG_CHUNK_HEAD_BYTES;
    self->packer.next = mempcpy(payload, &self->head, sizeof self->head);
    prg_pack_text(&self->packer, self->text, self->head.text_bytes);
    PRG_TRY(prg_packer_status(&self->packer, err));
    PRG_TRY(prg_writer_add_rows(self->writer, self->table, self->chunk,
                                (uint32_t)(self->packer.next - payload), self->first_node, err));
    if (self->table == PRG_SECTION_VALUES) {
        self->list.head.value_blocks++;
        self->first_node += self->head.rows;
    } else {
        self->list.head.alias_blocks++;
    }
    self->head = (prg_row_block_head){0};
    return PRG_OK;
}

static prg_status add_row(prg_field_writer *self, const prg_name *cells, size_t count,
                          prg_error *err)
{
    size_t bytes = count;
    for (size_t cell = 0; cell < count; cell++)
        bytes += cells[cell].length;
    if (self->head.rows == self->most_rows || self->head.text_bytes + bytes > sizeof self->text)
        PRG_TRY(write_block(self, err));

    uint8_t *end = self->text + self->head.text_bytes;
    for (size_t cell = 0; cell < count; cell++) {
        if (cells[cell].length > 0)
            end = mempcpy(end, cells[cell].bytes, cells[cell].length);
        *end++ = 0;
    }
    self->head.rows++;
    self->head.text_bytes += (uint32_t)bytes;
    return PRG_OK;
}

static prg_status end_table(prg_field_writer *self, prg_error *err)
{
    PRG_TRY(write_block(self, err));
    return prg_writer_end_table(self->writer, self->table, err);
}

prg_status prg_field_writer_add_values(prg_field_writer *self, const prg_name *values,
                                       prg_error *err)
{
    for (size_t field = 0; field < self->list.count; field++) {
        prg_field_type *type = &self->list.fields[field].type;
        if (*type == PRG_FIELD_INTEGER && values[field].length > 0 &&
            !prg_is_integer_value(values[field]))
            *type = PRG_FIELD_TEXT;
    }
    return add_row(self, values, self->list.count, err);
}

prg_status prg_field_writer_end_values(prg_field_writer *self, prg_error *err)
{
    PRG_TRY(end_table(self, err));
    self->table = PRG_SECTION_ALIASES;
    self->first_node = 0;
    return PRG_OK;
}

prg_status prg_field_writer_add_alias(prg_field_writer *self, prg_alias alias, prg_error *err)
{
    char digits[PRG_MAX_DECIMAL_BYTES];
    const prg_name cells[] = {[PRG_ALIAS_TEXT] = alias.text,
                              [PRG_ALIAS_NODE] = {digits, prg_format_decimal(alias.node, digits)},
                              [PRG_ALIAS_KIND] = {PRG_ALIAS_OF_FIELD, alias.of_field}};
    self->list.head.aliases++;
    return add_row(self, cells, PRG_ALIAS_CELLS, err);
}

prg_status prg_field_writer_finish(prg_field_writer *self, prg_error *err)
{
    char payload[PRG_MAX_FIELD_LIST_BYTES];
    PRG_TRY(end_table(self, err));
    return prg_writer_add_field_list(self->writer, payload,
                                     prg_pack_field_list(&self->list, payload), err);
}

#include "convert/labels.h"

#include "input/lists/label_table.h"
#include "job/progress.h"

#include <inttypes.h>

/* On the tape, a row is a record of its line number, and then its name and its values, each ended
 * by a zero byte. The line and the name are only for messages. */
#define RECORD_BYTES                                                                               \
    (sizeof(uint64_t) + PRG_MAX_NAME_BYTES + PRG_MAX_VALUE_BYTES + PRG_MAX_STORED_FIELDS + 1)

/* Reading. */

typedef struct {
    prg_label_tables *tables;
    prg_label_file *file;
    prg_label_reader *reader;
    prg_source *source;
} reading;

static prg_status take_fields(void *context, const char *const *names, size_t count, prg_error *err)
{
    const reading *self = context;
    self->file->field_count = count;
    for (size_t i = 0; i < count; i++) {
        /* Labels are text even if all look like numbers. */
        prg_node_field field = {names[i], i == 0 ? PRG_FIELD_TEXT : PRG_FIELD_INTEGER};
        size_t index;
        PRG_TRY(prg_field_spool_declare(self->tables->spool, field, &index, err));
        self->file->fields[i] = (uint8_t)index;
    }
    return PRG_OK;
}

static char *put_text(char *out, prg_name text)
{
    if (text.length > 0)
        out = mempcpy(out, text.bytes, text.length);
    *out = '\0';
    return out + 1;
}

static prg_status take_row(void *context, const prg_label_row *row, prg_error *err)
{
    const reading *self = context;
    char record[RECORD_BYTES];
    char *end = put_text(mempcpy(record, &row->line, sizeof row->line), row->name);
    for (size_t i = 0; i < self->file->field_count; i++)
        end = put_text(end, row->values[i]);
    self->file->rows++;
    PRG_TRY(prg_guests_add(self->tables->guests, PRG_LABELLED_GUEST, row->name, err));
    return prg_tape_write_record(self->tables->rows, record, (size_t)(end - record), err);
}

static prg_status read_files(reading *self, prg_budget *budget, prg_error *err)
{
    prg_label_tables *tables = self->tables;
    prg_job *job = tables->guests->job;
    prg_path_list files = tables->paths->files;
    prg_label_consumer consumer = {take_fields, take_row, self};
    PRG_TRY(prg_require_memory(budget, prg_label_reader_memory_bytes(), "reading labels", err));
    PRG_TRY(prg_label_reader_open(job, budget, consumer, &self->reader, err));
    prg_phase_begin(job, "reading labels", PRG_UNIT_BYTES, prg_total_bytes(files));
    for (size_t f = 0; f < files.count; f++) {
        self->file = &tables->files[f];
        PRG_TRY(prg_source_open(job, budget, files.paths[f], &self->source, err));
        PRG_TRY(prg_label_reader_read(self->reader, self->source, err));
        prg_source_close(self->source);
        self->source = NULL;
    }
    return PRG_OK;
}

prg_status prg_label_tables_read(prg_label_tables *tables, prg_budget *budget, prg_error *err)
{
    prg_guests *guests = tables->guests;
    size_t count = tables->paths->files.count;
    tables->first_guest = guests->count;
    PRG_TRY_ALLOC(tables->files, &guests->budget, count * sizeof *tables->files, err);
    PRG_TRY(prg_tape_create(&guests->job->spill, &guests->budget, &tables->rows, err));

    reading self = {.tables = tables};
    prg_status status = read_files(&self, budget, err);
    prg_source_close(self.source);
    prg_label_reader_close(self.reader);
    return status;
}

void prg_label_tables_close(prg_label_tables *tables)
{
    prg_free(tables->files);
    prg_tape_destroy(tables->rows);
    tables->files = NULL;
    tables->rows = NULL;
}

/* Applying. */

/* Reads the rows back, each with its node. */
typedef struct {
    const prg_label_tables *tables;
    prg_guest_cursor guests;
    uint64_t word;
    uint64_t line;
    prg_name name;
    size_t fields[PRG_MAX_STORED_FIELDS];
    prg_name values[PRG_MAX_STORED_FIELDS];
    char record[RECORD_BYTES];
} replay;

static prg_status rewind_rows(replay *self, prg_error *err)
{
    const prg_label_tables *tables = self->tables;
    self->guests = (prg_guest_cursor){.guests = tables->guests, .next = tables->first_guest};
    return prg_tape_rewind(tables->rows, PRG_TAPE_KEEP, err);
}

static prg_status read_row(replay *self, const prg_label_file *file, prg_error *err)
{
    size_t bytes;
    PRG_TRY(prg_guest_read(&self->guests, &self->word, err));
    PRG_TRY(prg_tape_read_record(self->tables->rows, self->record, &bytes, err));
    self->line = prg_load64(self->record);
    const char *at = self->record + sizeof self->line;
    self->name = (prg_name){at, strlen(at)};
    at += self->name.length + 1;
    for (size_t i = 0; i < file->field_count; i++) {
        self->fields[i] = file->fields[i];
        self->values[i] = (prg_name){at, strlen(at)};
        at += self->values[i].length + 1;
    }
    return PRG_OK;
}

static const char *name_of(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

/* Sets *in_graph to whether any of the file's names is also elsewhere in the input. */
static prg_status apply_file(replay *self, const prg_label_file *file, bool *in_graph,
                             prg_error *err)
{
    const prg_label_tables *tables = self->tables;
    *in_graph = false;
    for (uint64_t left = file->rows; left > 0; left--) {
        PRG_TRY(read_row(self, file, err));
        *in_graph |= (self->word & PRG_GUEST_IN_GRAPH) != 0;
        prg_value_row row = {(uint32_t)self->word, PRG_USERS_PRECEDENCE, file->field_count,
                             self->fields, self->values};
        PRG_TRY(prg_field_spool_add_values(tables->spool, 0, &row, err));
        PRG_TRY(prg_phase_count(tables->guests->job, self->guests.next - tables->first_guest, err));
    }
    return PRG_OK;
}

/* Applies the files that one of the user's paths stands for. One part of a directory may well hold
 * only nodes without edges, so that is an error only if all its parts do. */
static prg_status apply_table(replay *self, size_t given, prg_error *err)
{
    const prg_label_tables *tables = self->tables;
    const prg_file_list *paths = tables->paths;
    const char *table = name_of(paths->given.paths[given]);
    const char *stray = NULL;
    size_t strays = 0;
    bool any_in_graph = false;
    for (size_t f = prg_first_file_of(paths, given); f < prg_first_file_of(paths, given + 1); f++) {
        bool in_graph;
        PRG_TRY(apply_file(self, &tables->files[f], &in_graph, err));
        any_in_graph |= in_graph;
        if (!in_graph && tables->files[f].rows > 0 && strays++ == 0)
            stray = paths->files.paths[f];
    }
    if (!any_in_graph && strays == 0)
        return prg_fail(err, PRG_ERR_INPUT, "%s: it holds no labels; check the step that made it",
                        table);
    if (!any_in_graph)
        return prg_fail(
            err, PRG_ERR_INPUT,
            "%s: none of its names, such as %s, is a node of the other inputs; the first "
            "column must hold the names that the edges use",
            table, prg_quote(self->name.bytes, self->name.length).text);
    if (strays > 0)
        prg_warn(
            tables->guests->job,
            "%s: no name of the other inputs is in %zu of its files, such as %s; they only add "
            "nodes without edges",
            table, strays, stray);
    return PRG_OK;
}

/* The row's value in the spool's disputed field, if it is a row of the disputed node. */
static prg_name disputed_value(const replay *self, const prg_label_file *file)
{
    const prg_field_spool *spool = self->tables->spool;
    for (size_t i = 0; (uint32_t)self->word == spool->disputed_node && i < file->field_count; i++)
        if (self->fields[i] == spool->disputed_field)
            return self->values[i];
    return (prg_name){"", 0};
}

/* Finds the two rows that disagree, and replaces *err by a message that names them. */
static prg_status locate_dispute(replay *self, prg_error *err)
{
    const prg_label_tables *tables = self->tables;
    prg_path_list files = tables->paths->files;
    char first[PRG_MAX_VALUE_BYTES + 1] = "";
    const char *first_file = NULL;
    uint64_t first_line = 0;
    PRG_TRY(rewind_rows(self, err));
    for (size_t f = 0; f < files.count; f++) {
        for (uint64_t left = tables->files[f].rows; left > 0; left--) {
            PRG_TRY(read_row(self, &tables->files[f], err));
            prg_name value = disputed_value(self, &tables->files[f]);
            if (value.length == 0 || strcmp(value.bytes, first) == 0)
                continue;
            if (first_file)
                return prg_fail(err, PRG_ERR_INPUT,
                                "%s: line %" PRIu64 ": %s has the %s %s, but %s in line %" PRIu64
                                " of %s; keep one",
                                name_of(files.paths[f]), self->line,
                                prg_quote(self->name.bytes, self->name.length).text,
                                tables->spool->names[tables->spool->disputed_field],
                                prg_quote(value.bytes, value.length).text,
                                prg_quote(first, strlen(first)).text, first_line, first_file);
            (void)put_text(first, value);
            first_file = name_of(files.paths[f]);
            first_line = self->line;
        }
    }
    return err->status;
}

static prg_status apply_all(replay *self, prg_budget *budget, prg_error *err)
{
    const prg_label_tables *tables = self->tables;
    prg_guests *guests = tables->guests;
    prg_phase_begin(guests->job, "matching labels", PRG_UNIT_NODES,
                    guests->node_guests - tables->first_guest);
    PRG_TRY(rewind_rows(self, err));
    for (size_t given = 0; given < tables->paths->given.count; given++)
        PRG_TRY(apply_table(self, given, err));
    prg_status status = prg_field_spool_sort(tables->spool, budget, err);
    return tables->spool->disputed_node != PRG_NO_NODE ? locate_dispute(self, err) : status;
}

prg_status prg_label_tables_apply(prg_label_tables *tables, prg_budget *budget, prg_error *err)
{
    replay *self;
    PRG_TRY_ALLOC(self, budget, sizeof *self, err);
    self->tables = tables;
    prg_status status = apply_all(self, budget, err);
    prg_free(self);
    prg_label_tables_close(tables);
    return status;
}

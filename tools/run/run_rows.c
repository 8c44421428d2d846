#include "run/run_rows.h"

static prg_status open_file(run_rows *rows, prg_job *job, prg_graph *graph, prg_error *err)
{
    const run_options *options = rows->options;
    const char *path = options->output_path;
    prg_compression compression = path ? prg_compression_of(path) : PRG_UNCOMPRESSED;
    if (path)
        TRY(prg_output_open_compressed(job, path, compression, &rows->file, err));
    /* The estimate is for every name and score, as text. */
    bool may_be_small =
        compression != PRG_UNCOMPRESSED || options->only_path || options->field_list;
    prg_warn_of_small_disk(graph, may_be_small ? NULL : path, options->rank.checkpoint_dir);
    return PRG_OK;
}

static prg_status check_shown(program *self, run_rows *rows, prg_graph *graph)
{
    const word_list *shown = &rows->options->shown;
    rows->shown_count = shown->count;
    if (rows->options->unknown == PRG_UNKNOWN_SKIP)
        TRY(prg_graph_skip_unknown_names(graph, shown->words, &rows->shown_count, &self->error));
    else
        TRY(prg_graph_check_names(graph, shown->words, shown->count, &self->error));
    json_count(&self->report, "show_unknown", shown->count - rows->shown_count);
    return PRG_OK;
}

prg_status prepare_rows(program *self, run_rows *rows, prg_graph *graph)
{
    run_options *options = rows->options;
    TRY(prg_graph_check_table(graph, &options->table, &self->error));
    TRY(open_file(rows, self->job, graph, &self->error));
    if (options->shown.count > 0)
        TRY(check_shown(self, rows, graph));
    if (options->only_path) {
        prg_list_summary list = {.size = sizeof list};
        TRY(prg_node_list_load(graph, options->only_path, options->unknown, &options->table.only,
                               &list, &self->error));
        json_count(&self->report, "only_matched", list.matched);
        json_count(&self->report, "only_unknown", list.skipped);
    }
    return PRG_OK;
}

static prg_status write_file(run_rows *rows, prg_error *err)
{
    TRY(prg_output_table(rows->file, rows->table, rows->options->order, PRG_ALL_NODES, err));
    prg_output *complete = rows->file;
    rows->file = NULL;
    return prg_output_commit(complete, err);
}

static prg_status print_rows(const void *context, prg_output *out, prg_error *err)
{
    const run_rows *rows = context;
    const run_options *options = rows->options;
    if (options->shown.count > 0)
        return prg_output_named_rows(out, rows->table, options->shown.words, rows->shown_count,
                                     err);
    if (options->top == 0 && options->table.format == PRG_OUTPUT_TSV)
        return PRG_OK; /* not even a header, since scripts use --top 0 for silence */
    prg_row_order order = options->prints_all ? options->order : PRG_ROWS_BY_SCORE;
    return prg_output_table(out, rows->table, order, options->top, err);
}

prg_status write_rows(program *self, run_rows *rows, prg_ranks *ranks)
{
    TRY(prg_table_open(ranks, &rows->options->table, &rows->table, &self->error));
    /* Write the file before printing, so that a slow or closed pipe cannot delay it or lose it. */
    prg_status status = rows->file ? write_file(rows, &self->error) : PRG_OK;
    if (status == PRG_OK)
        status = program_print(self, print_rows, rows);
    prg_table_close(rows->table);
    rows->table = NULL;
    return status;
}

void free_rows(run_rows *rows)
{
    prg_output_discard(rows->file);
    prg_node_weights_free(rows->options->table.only);
}

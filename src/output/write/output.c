#include "output/write/output.h"

#include "job/team.h"

prg_status prg_output_open(prg_job *job, const char *path, prg_output **out, prg_error *err)
{
    *out = NULL;
    prg_output *output;
    PRG_TRY_ALLOC(output, &job->budget, sizeof *output, err);
    prg_status status =
        prg_staged_file_open(&job->io, prg_leads(job) ? path : "/dev/null", &output->file, err);
    if (status != PRG_OK) {
        prg_free(output);
        return status;
    }
    output->job = job;
    output->terminal = prg_file_is_terminal(prg_staged_file_base(output->file));
    *out = output;
    return PRG_OK;
}

prg_status prg_output_commit(prg_output *output, prg_error *err)
{
    prg_status status = prg_staged_file_commit(output->file, err);
    prg_free(output);
    return status;
}

void prg_output_discard(prg_output *output)
{
    if (output)
        prg_staged_file_discard(output->file);
    prg_free(output);
}

prg_status prg_output_text(prg_output *output, const char *text, prg_error *err)
{
    return prg_staged_file_write(output->file, text, strlen(text), err);
}

prg_status prg_output_escaped(prg_output *output, prg_output_format format, const char *text,
                              prg_error *err)
{
    const prg_row_format *rows;
    PRG_TRY(prg_find_row_format(format, &rows, err));
    prg_name name = {text, strlen(text)};
    char *escaped;
    PRG_TRY_ALLOC(escaped, &output->job->budget, prg_max_escaped_bytes(name.length), err);
    const char *end = rows->escape(escaped, name, output->terminal);
    prg_status status = prg_staged_file_write(output->file, escaped, (size_t)(end - escaped), err);
    prg_free(escaped);
    return status;
}

prg_status prg_output_places(prg_output *output, prg_output_format format,
                             const prg_ranked_node *nodes, size_t count, prg_error *err)
{
    const prg_row_format *rows;
    PRG_TRY(prg_find_row_format(format, &rows, err));
    PRG_TRY(prg_output_text(output, rows->head_with_places, err));
    for (size_t i = 0; i < count; i++) {
        prg_output_row row = {nodes[i].name, nodes[i].score, nodes[i].place, i == 0,
                              output->terminal};
        if (row.name.length > PRG_MAX_NAME_BYTES ||
            !(row.score >= 0 && row.score <= 2.0 * PRG_MAX_NODES))
            return prg_fail(err, PRG_ERR_USAGE, "node %zu has an impossible name or score", i);
        PRG_TRY(prg_write_row(output, rows->put_row(output->row, &row), err));
    }
    return prg_output_text(output, rows->tail, err);
}

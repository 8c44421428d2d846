#include "output/write/output.h"

#include "job/team.h"

static prg_status begin_compressing(prg_output *output, prg_compression compression, prg_error *err)
{
    prg_budget *budget = &output->job->budget;
    if (output->terminal)
        return prg_fail(err, PRG_ERR_USAGE, "%s is a terminal, which cannot show compressed text",
                        prg_staged_file_base(output->file)->name);
    PRG_TRY(prg_compressor_open(budget, compression, PRG_PIECE_BYTES, &output->compressor, err));
    PRG_TRY_ALLOC(output->piece, budget, prg_piece_bound(PRG_PIECE_BYTES), err);
    const char *end = prg_put_compressed_head(compression, output->piece);
    return prg_staged_file_write(output->file, output->piece, (size_t)(end - output->piece), err);
}

static prg_status open_file(prg_output *output, const char *path, prg_compression compression,
                            prg_error *err)
{
    prg_job *job = output->job;
    PRG_TRY(
        prg_staged_file_open(&job->io, prg_leads(job) ? path : "/dev/null", &output->file, err));
    output->terminal = prg_file_is_terminal(prg_staged_file_base(output->file));
    if (compression == PRG_UNCOMPRESSED || !prg_leads(job))
        return PRG_OK;
    return begin_compressing(output, compression, err);
}

prg_status prg_output_open_compressed(prg_job *job, const char *path, prg_compression compression,
                                      prg_output **out, prg_error *err)
{
    *out = NULL;
    if ((unsigned)compression > PRG_ZSTD)
        return prg_fail(err, PRG_ERR_USAGE, "there is no compression number %d", (int)compression);
    prg_output *output;
    PRG_TRY_ALLOC(output, &job->budget, sizeof *output, err);
    output->job = job;
    prg_status status = open_file(output, path, compression, err);
    if (status == PRG_OK)
        *out = output;
    else
        prg_output_discard(output);
    return status;
}

prg_status prg_output_open(prg_job *job, const char *path, prg_output **out, prg_error *err)
{
    return prg_output_open_compressed(job, path, PRG_UNCOMPRESSED, out, err);
}

static prg_status write_waiting_text(prg_output *output, prg_error *err)
{
    char *end = output->piece;
    PRG_TRY(
        prg_compress_piece(&output->compressor, output->waiting_bytes, &end, &output->digest, err));
    output->waiting_bytes = 0;
    return prg_staged_file_write(output->file, output->piece, (size_t)(end - output->piece), err);
}

prg_status prg_output_write(prg_output *output, const char *text, size_t bytes, prg_error *err)
{
    if (output->compressor.kind == PRG_UNCOMPRESSED)
        return prg_staged_file_write(output->file, text, bytes, err);
    for (size_t taken; bytes > 0; text += taken, bytes -= taken) {
        taken = prg_min(bytes, PRG_PIECE_BYTES - output->waiting_bytes);
        memcpy(output->compressor.text + output->waiting_bytes, text, taken);
        output->waiting_bytes += taken;
        if (output->waiting_bytes == PRG_PIECE_BYTES)
            PRG_TRY(write_waiting_text(output, err));
    }
    return PRG_OK;
}

prg_status prg_output_write_encoded(prg_output *output, const char *encoded, size_t bytes,
                                    prg_text_digest digest, prg_error *err)
{
    if (output->waiting_bytes > 0)
        PRG_TRY(write_waiting_text(output, err));
    prg_digest_append(&output->digest, digest);
    return prg_staged_file_write(output->file, encoded, bytes, err);
}

static prg_status finish_compressing(prg_output *output, prg_error *err)
{
    if (output->waiting_bytes > 0 || output->digest.bytes == 0) /* even no text needs a piece */
        PRG_TRY(write_waiting_text(output, err));
    const char *end =
        prg_put_compressed_tail(output->compressor.kind, output->digest, output->piece);
    return prg_staged_file_write(output->file, output->piece, (size_t)(end - output->piece), err);
}

prg_status prg_output_commit(prg_output *output, prg_error *err)
{
    prg_status status =
        output->compressor.kind == PRG_UNCOMPRESSED ? PRG_OK : finish_compressing(output, err);
    if (status == PRG_OK) {
        status = prg_staged_file_commit(output->file, err);
        output->file = NULL;
    }
    prg_output_discard(output);
    return status;
}

void prg_output_discard(prg_output *output)
{
    if (!output)
        return;
    prg_staged_file_discard(output->file);
    prg_compressor_close(&output->compressor);
    prg_free(output->piece);
    prg_free(output);
}

prg_status prg_output_text(prg_output *output, const char *text, prg_error *err)
{
    return prg_output_write(output, text, strlen(text), err);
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
    prg_status status = prg_output_write(output, escaped, (size_t)(end - escaped), err);
    prg_free(escaped);
    return status;
}

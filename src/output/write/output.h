/* output.h: the definition of prg_output, which is opaque in the API. */
#ifndef PRG_OUTPUT_WRITE_OUTPUT_H
#define PRG_OUTPUT_WRITE_OUTPUT_H

#include "base/io/staged_file.h"
#include "job/job.h"
#include "output/write/compressor.h"
#include "output/write/rows.h"

/* For one thread at a time. */
struct prg_output {
    prg_job *job;
    prg_staged_file *file;
    bool terminal;

    /* These are zero unless the file is compressed. */
    prg_compressor compressor;
    size_t waiting_bytes; /* text in the compressor that is not yet a piece */
    char *piece;
    prg_text_digest digest; /* of the pieces written */

    char row[PRG_MAX_OUTPUT_ROW_BYTES]; /* a buffer for one row's text */
};

prg_status prg_output_write(prg_output *output, const char *text, size_t bytes, prg_error *err);

/* Writes the text from output->row up to `end`. */
static inline prg_status prg_write_row(prg_output *output, const char *end, prg_error *err)
{
    return prg_output_write(output, output->row, (size_t)(end - output->row), err);
}

/* Writes bytes as the file is to have them: text, or, if the file is compressed, whole pieces whose
 * text has this digest. */
prg_status prg_output_write_encoded(prg_output *output, const char *encoded, size_t bytes,
                                    prg_text_digest digest, prg_error *err);

#endif

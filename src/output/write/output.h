/* output.h: the definition of prg_output, which is opaque in the API. */
#ifndef PRG_OUTPUT_WRITE_OUTPUT_H
#define PRG_OUTPUT_WRITE_OUTPUT_H

#include "base/io/staged_file.h"
#include "job/job.h"
#include "output/write/rows.h"

struct prg_output {
    prg_job *job;
    prg_staged_file *file;
    bool terminal;
    char row[PRG_MAX_OUTPUT_ROW_BYTES]; /* a buffer for one row's text, for one thread at a time */
};

/* Writes the text from output->row up to `end` to the file. */
static inline prg_status prg_write_row(prg_output *output, const char *end, prg_error *err)
{
    return prg_staged_file_write(output->file, output->row, (size_t)(end - output->row), err);
}

#endif

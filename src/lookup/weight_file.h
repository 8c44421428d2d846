/* weight_file.h: a file of names with weights or scores, in any format that ranks are written in.
 * JSON goes to json_scores.h, and all else to input/lists/name_list.h. */
#ifndef PRG_LOOKUP_WEIGHT_FILE_H
#define PRG_LOOKUP_WEIGHT_FILE_H

#include "input/lists/name_list.h"

/* What the numbers beside the names mean to the caller. */
typedef enum { PRG_NUMBERS_IGNORED, PRG_NUMBERS_OPTIONAL, PRG_NUMBERS_NEEDED } prg_number_use;

/* A zeroed prg_weight_file is closed. */
typedef struct {
    prg_job *job;
    prg_source *source;
    prg_number_use numbers;
    bool json;
} prg_weight_file;

/* Opens the file, finds its format, and leaves file->source suspended. Close the file even if this
 * fails. */
prg_status prg_weight_file_open(prg_weight_file *file, prg_job *job, const char *path,
                                prg_number_use numbers, prg_error *err);
void prg_weight_file_close(prg_weight_file *file);

/* Calls reader.take for each name, and reports its progress as `phase`. */
prg_status prg_weight_file_read(const prg_weight_file *file, const char *phase,
                                prg_list_reader reader, prg_error *err);

#endif

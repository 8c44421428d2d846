/* format.h: the interface that an input format implements, and helpers for it. A new format is a
 * file that defines a prg_format, and an entry in format_table.c. */
#ifndef PRG_INPUT_FORMAT_H
#define PRG_INPUT_FORMAT_H

#include "input/consumer.h"
#include "input/source.h"

#include <prgraph/convert.h>

typedef struct prg_format prg_format;

/* The files that a format is given at once: a single one, unless it reads them `together`. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    const prg_convert_options *options;
    const prg_format *format;
    prg_source *const *sources; /* suspended; suspend each again after a peek */
    size_t count;
    uint64_t memory_bytes; /* for `read`: what the budget has left, less one source's needs */
    bool only_input;       /* no other file was given, nor a list of nodes */
    void *state;           /* a block that open may allocate; it is freed with the input */
    prg_error *last_guess; /* for prg_tell_guess */
} prg_file_set;

enum { PRG_TAKES_COLUMNS = 1, PRG_TAKES_DELIMITER = 2 /* and --header */ };

struct prg_format {
    const char *name; /* for --format */
    bool binary;      /* otherwise its files are decoded as text */
    unsigned takes;   /* the options that apply to it; the others are refused */
    /* It reads all of its files as one set. If it recognises any input it is given them all, and
     * skips or refuses those of other formats. It begins its own progress phases; for other
     * formats, prg_begin_reading has been called. */
    bool together;

    /* Whether a file is in this format; NULL if that cannot be detected. The first format in the
     * table that returns true reads the file. */
    bool (*recognises)(const prg_head *head);
    /* Checks the start of the files, and fills in *needs, which is zeroed except for `weighted`.
     * The caller then adds the largest prg_source_memory_bytes to the sizes. */
    prg_status (*open)(prg_file_set *files, prg_input_needs *needs, prg_error *err);

    prg_status (*read)(prg_file_set *files, prg_consumer *consumer, prg_error *err);
    /* Only for a format whose open and read are those of formats/entries.h or numbered_lists.h:
     * parses the file's header into the layout struct of that reader, which starts zeroed. */
    prg_status (*read_header)(const prg_head *head, void *layout, prg_error *err);
};

/* Begins the "reading" phase, whose total is the stored size of the sources. It skips NULL ones. */
void prg_begin_reading(prg_job *job, prg_source *const *sources, size_t count);

/* Gives the notice "FILE: read as ...", unless the previous file had the same description. */
void prg_tell_guess(const prg_file_set *file, const char *format, ...) PRG_PRINTF(2);
#define PRG_WEIGHTS_IGNORED "; its weights are ignored without --weighted"

/* Errors that several formats share. */
prg_status prg_fail_unweighted(const prg_file_set *file, prg_error *err);
prg_status prg_fail_count(const char *file_name, const char *things, uint64_t declared,
                          uint64_t found, prg_error *err);

#endif

/* format.h: what an input format provides. A new one is a file that defines a prg_format, and a
 * row in the table in format_table.c. */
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
    prg_source *const *sources; /* at rest; rest each again after a peek */
    size_t count;
    uint64_t memory_bytes; /* for `read`: what the budget has left, beside one source */
    bool only_input;       /* no other file was given, nor a list of nodes */
    void *state;           /* a block that open may allocate; it is freed with the input */
    prg_error *last_guess; /* for prg_tell_guess */
} prg_file_set;

enum { PRG_TAKES_COLUMNS = 1, PRG_TAKES_DELIMITER = 2 /* and --header */ };

struct prg_format {
    const char *name; /* for --format */
    bool binary;      /* otherwise its sources expect text */
    unsigned takes;   /* the options that apply to it; the others are refused */
    /* It needs all of its files at once. If it recognises any input it is given them all, and
     * skips or refuses those that are not its own. It begins its own phases; for the others a
     * phase that counts stored bytes is under way. */
    bool together;

    /* NULL if the content cannot tell. The first format in the table to say yes has the file. */
    bool (*recognises)(const prg_head *head);
    /* Refuses what plainly cannot work, and fills in *needs, which starts zeroed but for
     * `weighted`. The largest prg_source_memory_bytes is added to them afterwards. */
    prg_status (*open)(prg_file_set *files, prg_input_needs *needs, prg_error *err);

    prg_status (*read)(prg_file_set *files, prg_consumer *consumer, prg_error *err);
    /* Only for a format whose open and read are those of formats/entries.h or numbered_lists.h:
     * parses the file's header into the layout struct of that reader, which starts zeroed. */
    prg_status (*read_header)(const prg_head *head, void *layout, prg_error *err);
};

/* Begins a phase that counts the stored bytes of those sources that are not NULL. */
void prg_begin_reading(prg_job *job, prg_source *const *sources, size_t count);

/* A notice, "FILE: read as ...", unless the file before was read in just the same way. */
void prg_tell_guess(const prg_file_set *file, const char *format, ...) PRG_PRINTF(2);
#define PRG_WEIGHTS_IGNORED "; its weights are ignored without --weighted"

/* Errors that several formats share. */
prg_status prg_fail_unweighted(const prg_file_set *file, prg_error *err);
prg_status prg_fail_count(const char *file_name, const char *things, uint64_t declared,
                          uint64_t found, prg_error *err);

#endif

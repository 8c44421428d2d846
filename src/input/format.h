/* format.h: the interface that an input format implements, and helpers for it. A new format is a
 * file that defines a prg_format, and an entry in format_table.c. */
#ifndef PRG_INPUT_FORMAT_H
#define PRG_INPUT_FORMAT_H

#include "input/consumer.h"
#include "input/source.h"
#include "input/wiki/origin.h"

#include <prgraph/convert.h>

typedef struct prg_format prg_format;

/* What prg_tell_guess has said so far. */
typedef struct {
    size_t notices;
    prg_error last; /* not an error: its message is the last description */
} prg_guess_log;

/* The files that a format's `open` and `read` are given: a single file, unless the format sets
 * prg_format.together. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    const prg_convert_options *options;
    const prg_format *format;
    prg_source *const *sources; /* the files, suspended; call prg_source_suspend after a peek */
    size_t count;
    /* The memory that `read` may use: what the budget has left, less the largest
     * prg_source_memory_bytes of any input file. */
    uint64_t memory_bytes;
    bool only_input; /* no other file was given, nor a list of nodes */
    /* Private data that `open` may allocate, if the format sets prg_format.together.
     * prg_input_close frees it. */
    void *state;
    prg_guess_log *guesses;
} prg_file_set;

enum { PRG_TAKES_COLUMNS = 1, PRG_TAKES_DELIMITER = 2 /* covers --header too */ };

struct prg_format {
    const char *name; /* for --format */
    bool binary;      /* if false, its files go through prg_source_expect_text */
    unsigned takes;   /* PRG_TAKES_* flags for the options that apply; the others are refused */
    /* The format reads all input files as one set. If it recognises any file it is given them all,
     * and skips or refuses those of other formats. Its `read` must begin its own progress phases;
     * if this is false, the caller of `read` has called prg_begin_reading. */
    bool together;
    /* It can use files of another such format, so it gets the set if there are files of both. */
    bool takes_companions;

    /* Tells whether a file is in this format. A format that cannot be detected leaves this NULL.
     * The first format in format_table.c that returns true reads the file. */
    bool (*recognises)(const prg_head *head);
    /* For a wiki's dump: the wiki that a file is of, by which the files of several are told apart.
     * The name is empty if the file does not say. Other formats leave this NULL. */
    prg_origin (*origin)(const prg_head *head);
    /* Checks the start of the files, and fills in *needs, which is zeroed except for `weighted`.
     * The caller then adds the largest prg_source_memory_bytes to least_bytes and wanted_bytes. */
    prg_status (*open)(prg_file_set *files, prg_input_needs *needs, prg_error *err);

    prg_status (*read)(prg_file_set *files, prg_consumer *consumer, prg_error *err);
    /* Parses the file's header into *layout, a zeroed prg_entries or prg_numbered_lists. Only for a
     * format that takes its `open` and `read` from formats/entries.h or
     * formats/numbered_lists.h. */
    prg_status (*read_header)(const prg_head *head, void *layout, prg_error *err);
};

/* Begins the progress phase "reading". Its total is the sum of the files' sizes on disk, or 0 if
 * one is a pipe. NULL entries of `sources` are skipped. */
void prg_begin_reading(prg_job *job, prg_source *const *sources, size_t count);

/* Gives the notice "FILE: read as DESCRIPTION", where the printf arguments make the description.
 * Gives none if the previous file had the same description. */
void prg_tell_guess(const prg_file_set *file, const char *format, ...) PRG_PRINTF(2);
#define PRG_WEIGHTS_IGNORED "; its weights are ignored without --weighted"

/* Errors that several formats share. */
prg_status prg_fail_unweighted(const prg_file_set *file, prg_error *err);
prg_status prg_fail_count(const char *file_name, const char *things, uint64_t declared,
                          uint64_t found, prg_error *err);

#endif

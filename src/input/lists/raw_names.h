/* raw_names.h: telling whether ranks were written with --raw-names.
 *
 * Nothing in a file says so, and a few names read differently either way:
 *
 *     in the file    escaped, it is    raw, it is
 *     "a"            a                 "a"           in TSV
 *     #a             a comment         #a            in TSV
 *     '=a            =a                '=a           in CSV
 *
 * The graph decides. It mostly has just one of the two, which then also shows how the rest of the
 * file was written. Lookups in no order are slow, so they end once that is clear. */
#ifndef PRG_INPUT_LISTS_RAW_NAMES_H
#define PRG_INPUT_LISTS_RAW_NAMES_H

#include "input/lists/list_reader.h"
#include "input/text/name.h"

/* Zero it, and set the first three members. */
typedef struct {
    const prg_list_reader *reader;
    prg_name_buffer *buffer; /* scratch space */
    bool from_prgraph;       /* the file is ranks, and unlikely to have been typed */

    /* How often the file has shown that it is raw, and that it is not. One that was edited may do
     * both. */
    unsigned raw_signs;
    unsigned escaped_signs;
    unsigned lookups;
    uint64_t doubts; /* names that were read as escaped, though the graph has both readings */
} prg_raw_guess;

/* Whether there is nothing more to guess. */
static inline bool prg_is_surely_escaped(const prg_raw_guess *guess)
{
    return guess->escaped_signs > 0 && guess->raw_signs == 0;
}

/* Sets *raw to whether `text`, all that lies between two tabs, is the name as it stands. If not,
 * it is to be read as in any other list. */
prg_status prg_judge_tsv_name(prg_raw_guess *guess, prg_field text, bool may_be_comment, bool *raw,
                              prg_error *err);
/* Sets *raw to whether an apostrophe before a name in CSV is part of it. */
prg_status prg_judge_csv_name(prg_raw_guess *guess, prg_field text, bool *raw, prg_error *err);

/* Gives a notice if some names may have been misread. */
void prg_tell_raw_doubts(prg_job *job, const char *file_name, const prg_raw_guess *guess);

#endif

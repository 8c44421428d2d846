/* result.h: the published result, and replacing it.
 *
 * A result is made in ATTEMPT, moved into results/, and published by renaming a symbolic link onto
 * CURRENT, which switches all its files at once. Each step is synced before the next, so after a
 * kill or a power cut CURRENT leads to the old result or the new one, whole. */
#ifndef TOOLS_NIGHTLY_RESULT_H
#define TOOLS_NIGHTLY_RESULT_H

#include "nightly/slot.h"

#define CURRENT "current"

/* The files of a result, besides its record, the conversion's report, and their checksums. */
#define RANKS_NAME "ranks.tsv"
#define PAGE_NAME "index.html"
#define RUN_REPORT_NAME "run.json"
#define MADE_FROM_NAME "made-from"

/* The record of what CURRENT holds; zeroed if nothing is published. A result of the first release
 * does not name its wiki, and is taken to be of this one. */
prg_status read_published(const char *wiki, work_record *record, prg_error *err);
/* For each wiki of the settings, its record within that; zeroed if it has no part there. */
void read_published_wikis(const job_settings *settings, work_record *records);
/* The same for one slot, but a lone wiki also takes over a result of the first release. */
prg_status read_published_slot(graph_slot slot, work_record *record, prg_error *err);

/* The record to judge a new graph's size by: that of CURRENT if it is comparable, or else of the
 * newest kept result that is. Zeroed if there is none. */
prg_status find_comparable_result(graph_slot slot, const work_record *record, work_record *found,
                                  prg_error *err);

typedef enum {
    RESULT_NONE,
    RESULT_UNCHECKED, /* it has no checksums, like a result of the first release */
    RESULT_DAMAGED,
    RESULT_WHOLE
} result_state;

/* Checks the files of CURRENT. If one is damaged, *damaged_name is its name. */
prg_status inspect_published(result_state *state, const char **damaged_name, prg_error *err);

/* Publishes ATTEMPT, or fails with PRG_ERR_INPUT if it lacks a file. It then removes older results,
 * except the one before, since readers may be on their way into that. If only this removal fails,
 * *leftover says why; else its status is PRG_OK. */
prg_status publish(prg_job *job, const work_record *record, member_records members,
                   prg_error *leftover, prg_error *err);

#endif

/* night.h: one run of the job, as its stages share it.
 *
 * A stage that will not accept a dump or a result fails with PRG_ERR_INPUT, and the run's outcome
 * is then "refused". With any other failure it is "failed". */
#ifndef TOOLS_NIGHTLY_NIGHT_H
#define TOOLS_NIGHTLY_NIGHT_H

#include "common/messages.h"
#include "nightly/slot.h"

typedef struct {
    job_settings settings;
    dump_mirror mirror;
    prg_job *job;          /* for reading graphs and writing small files */
    work_record published; /* as the run began */

    /* What the settings' run_words say. */
    path_text seeds_path; /* of --personalize; else empty */
    path_text only_path;  /* likewise, of --only */
    bool has_own_start;
    bool ranks_are_partial; /* they will lack some nodes, or the names or the scores */

    bool uses_ids; /* Wikidata ids name the nodes, or are among the fields written */

    const char *subject; /* the wiki, among several, that is being updated; else NULL */
    /* Its whole dump is at hand, but the conversion failed. The next run may have better luck, so
     * the dump stays until another needs the room. */
    const char *unconverted_wiki;

    bool has_published;
    message_list warnings;
    prg_error error;
    prg_error *wiki_errors; /* with several wikis, one for each of the settings' */
    int child_status;       /* the exit status of the last program run */
} night;

/* A line on standard error, and in status.json. It begins with the subject, if there is one. */
void warn_of(night *self, const char *format, ...) PRINTF_LIKE(2);

#endif

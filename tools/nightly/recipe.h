/* recipe.h: checksums of all that a graph or a result depends on, to tell if it must be made
 * again. */
#ifndef TOOLS_NIGHTLY_RECIPE_H
#define TOOLS_NIGHTLY_RECIPE_H

#include "nightly/convert_words.h"
#include "nightly/record.h"

/* These fill in a record as far as its recipe. */
prg_status plan_conversion(const job_settings *settings, conversion_step step,
                           const wiki_dump *dump, work_record *record, prg_error *err);
/* `members` has a record for each wiki of the settings. The join's date is the oldest of theirs. */
prg_status plan_join(const job_settings *settings, const work_record *members, work_record *record,
                     prg_error *err);

/* What a record's `options` must be for its graph to take part in a join. */
prg_status checksum_of_member_options(const job_settings *settings, checksum *sum, prg_error *err);

/* Of a file's content, or of the names and contents of the files below a directory. Empty if there
 * is no such path. A pipe, or "-", may bring anything, and so gets a new checksum in each run. */
prg_status checksum_of_input(const char *path, checksum *sum, prg_error *err);

#endif

/* age.h: PRGRAPH_MAX_AGE_DAYS, which tells a mirror that gets no new dumps from a quiet night. */
#ifndef TOOLS_NIGHTLY_AGE_H
#define TOOLS_NIGHTLY_AGE_H

#include "nightly/night.h"

/* Fails if the dump of the published result is too old. */
prg_status check_age(const job_settings *settings, prg_error *err);

/* For several wikis: notes that in the wiki_errors of each. For one that has an error already, it
 * is a warning. */
prg_status note_old_wikis(night *self, prg_error *err);

#endif

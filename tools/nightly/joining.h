/* joining.h: a night of several wikis.
 *
 * Each wiki's graph is brought up to date in turn, and they are joined and ranked. A wiki that
 * fails does not hold up the others: its last graph stands in, and its error is noted in the
 * night's wiki_errors. But a result never lacks a wiki, or mixes graphs of different options. */
#ifndef TOOLS_NIGHTLY_JOINING_H
#define TOOLS_NIGHTLY_JOINING_H

#include "nightly/night.h"

/* It succeeds if the result is as new as the wikis' graphs, whatever wiki_errors holds. */
prg_status update_join(night *self);

/* Fails if any wiki has an error, with a message that names them. */
prg_status check_wiki_errors(const night *self, prg_error *err);

#endif

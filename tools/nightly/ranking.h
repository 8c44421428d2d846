/* ranking.h: from a graph to a published result. */
#ifndef TOOLS_NIGHTLY_RANKING_H
#define TOOLS_NIGHTLY_RANKING_H

#include "nightly/night.h"

/* Reads the options as prgraph-run will, so that a slip need not wait for a download. Fills in
 * what the night keeps of them, and sets uses_ids if they write those. */
prg_status check_run_options(night *self);

/* Ranks the slot's graph, which has this record, and publishes the result. It does nothing if the
 * published result is whole, and is of this graph and these options; its page thus keeps showing
 * the movers between the last two dumps. */
prg_status update_ranks(night *self, graph_slot slot, work_record *record, member_records members);

#endif

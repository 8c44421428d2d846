/* converting.h: from a dump to a graph that is fit to publish. A new graph is made under another
 * name, and replaces GRAPH_PATH only if it passes the gate (gate.h). */
#ifndef TOOLS_NIGHTLY_CONVERTING_H
#define TOOLS_NIGHTLY_CONVERTING_H

#include "nightly/night.h"

#define GRAPH_PATH "graph.prg"

/* Fails if prgraph-convert does not take the options, so that a slip need not wait for a download.
 */
prg_status check_convert_options(night *self);

/* Makes GRAPH_PATH the graph of this dump, with the report of its conversion beside it. The dump is
 * downloaded and converted only if that is not so already. `record` comes from plan_record, and is
 * completed. If the dump turns out not to be complete, this only fills in dump->lacks. */
prg_status prepare_graph(night *self, wiki_dump *dump, work_record *record);

/* Call it once no refused dump is newer than the published one. */
prg_status forget_refusals(prg_error *err);

#endif

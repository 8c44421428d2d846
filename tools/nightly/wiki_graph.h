/* wiki_graph.h: from one dump of a wiki to a graph in its slot, with as little work as will do. */
#ifndef TOOLS_NIGHTLY_WIKI_GRAPH_H
#define TOOLS_NIGHTLY_WIKI_GRAPH_H

#include "nightly/night.h"

/* Makes the slot's graph that of this dump, and fills in its record, which a refused graph gets
 * too. The dump is downloaded and converted only if that is not so already, and a member's is then
 * removed. If the dump turns out not to be complete, this only fills in dump->lacks. */
prg_status prepare_graph(night *self, graph_slot slot, wiki_dump *dump, work_record *record);

/* Call it once no refused dump is newer than the slot's graph. */
prg_status forget_refusals(graph_slot slot, prg_error *err);

#endif

/* gate.h: whether a graph is fit to publish.
 *
 * A dump with the right checksums can still be bad, since those are computed from whatever the dump
 * job wrote before it stopped. */
#ifndef TOOLS_NIGHTLY_GATE_H
#define TOOLS_NIGHTLY_GATE_H

#include "nightly/night.h"

/* Fails with PRG_ERR_INPUT if the dump had a defect, or if the graph has no edges, or has shrunk
 * too much beside the last comparable one. Where Wikidata ids are used, they must not shrink
 * either. */
prg_status judge_graph(night *self, graph_slot slot, const work_record *record);

#endif

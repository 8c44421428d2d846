/* slot.h: a directory that keeps one graph, with its record and the report of its conversion.
 *
 * The graph to be ranked is in the job's own directory. Each wiki among several, a "member" of the
 * join, has a slot below MEMBERS. A new graph is made under another name, and its record is on disk
 * before it replaces the old graph. So whenever a run dies, the next one finds a graph and knows
 * what it was made from, which matters since a member's dump is not kept. */
#ifndef TOOLS_NIGHTLY_SLOT_H
#define TOOLS_NIGHTLY_SLOT_H

#include "nightly/convert_words.h"
#include "nightly/record.h"

#define MEMBERS "wikis"

/* The names within a slot, besides RECORD_NAME. */
#define GRAPH_NAME "graph.prg"
#define CONVERT_REPORT_NAME "convert.json"
#define ATTEMPT "attempt"

typedef struct {
    const char *wiki;     /* or JOINED_WIKIS */
    conversion_step step; /* that makes its graph */
} graph_slot;

bool is_member(graph_slot slot);
path_text slot_path(graph_slot slot, const char *name);

/* Call it first. It makes the directory, and finishes or undoes what a run that died had begun. */
prg_status open_slot(prg_job *job, graph_slot slot, prg_error *err);

/* Sets *graph, which the caller closes, and its record. *graph is NULL, and *record zeroed, if the
 * slot has no graph, or none that its record describes. */
prg_status open_kept_graph(prg_job *job, graph_slot slot, prg_graph **graph, work_record *record,
                           prg_error *err);

/* Its record stays, for the gate. */
prg_status remove_graph(graph_slot slot, prg_error *err);

/* Makes ATTEMPT an empty directory. */
prg_status begin_attempt(graph_slot slot, prg_error *err);

/* Where a conversion is to write. Call begin_new_graph before it, and keep or discard after. */
path_text new_graph_path(graph_slot slot);
path_text new_report_path(graph_slot slot);
prg_status begin_new_graph(graph_slot slot, prg_error *err);
prg_status keep_new_graph(prg_job *job, graph_slot slot, const work_record *record, prg_error *err);
void discard_new_graph(graph_slot slot);

#endif

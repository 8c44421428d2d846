/* provenance.h: what a graph file says about its input: the wiki, the date, and the warnings that
 * reading it gave. They are kept as properties, so that whoever ranks the graph later, or skips its
 * conversion with if_changed, still learns of them. */
#ifndef PRG_CONVERT_PROVENANCE_H
#define PRG_CONVERT_PROVENANCE_H

#include "job/progress.h"
#include "store/writer.h"

#include <prgraph/convert.h>

/* Copies a property into the summary, if that has a member for it. */
void prg_summarize_property(prg_convert_summary *summary, prg_property property);

/* Writes the properties "warning_1", "warning_2" and so on. */
prg_status prg_record_warnings(prg_writer *writer, const prg_warning_log *log, prg_error *err);

/* For a graph that is kept instead of converted: fills in the summary's wiki and date, and gives
 * the graph's warnings again as notices. */
void prg_recall_provenance(const prg_graph *graph, prg_convert_summary *summary);

#endif

/* converting.h: running prgraph-convert, for a wiki's dump or for a join. The new graph replaces
 * the one in its slot only if it passes the gate (gate.h). */
#ifndef TOOLS_NIGHTLY_CONVERTING_H
#define TOOLS_NIGHTLY_CONVERTING_H

#include "nightly/child.h"
#include "nightly/night.h"

/* Fails if prgraph-convert does not take the options, so that a slip need not wait for a download.
 */
prg_status check_convert_options(night *self, graph_slot slot);

/* In these, `record` comes from a plan (recipe.h), and is completed. */

/* Whether the slot's graph is sound, and was made by that recipe. A member's is not read through,
 * as that can wait until it is joined. */
bool reuse_graph(night *self, graph_slot slot, work_record *record);

/* It lacks only the inputs. */
command_line convert_command(const job_settings *settings, graph_slot slot);
/* Runs that command, and frees it. Fails with PRG_ERR_INPUT if the graph is refused. */
prg_status make_graph(night *self, graph_slot slot, command_line *command, work_record *record);

#endif

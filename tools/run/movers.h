/* movers.h: what has changed since the --start file, for the report and for the page. */
#ifndef TOOLS_RUN_MOVERS_H
#define TOOLS_RUN_MOVERS_H

#include "run/page_facts.h"

/* Adds the key "movers" to the report, and fills in the page's lists. */
prg_status note_movers(program *self, page_facts *facts, prg_ranks *ranks, prg_baseline *baseline);

#endif

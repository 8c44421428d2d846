/* page.h: the page of a run, for --html. It is one file, with no script, and loads nothing. */
#ifndef TOOLS_RUN_PAGE_H
#define TOOLS_RUN_PAGE_H

#include "run/page_facts.h"

/* Its context is a page_facts, filled in as far as the run got. */
page_fn write_run_page;

#endif

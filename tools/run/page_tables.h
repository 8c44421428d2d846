/* page_tables.h: the tables of nodes on the page of a run. Each writes a <section>, or nothing. */
#ifndef TOOLS_RUN_PAGE_TABLES_H
#define TOOLS_RUN_PAGE_TABLES_H

#include "run/page_facts.h"

void write_top_table(html_writer *html, const page_facts *facts);
void write_mover_tables(html_writer *html, const page_facts *facts);

#endif

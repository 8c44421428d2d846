/* Writing exports in more detail than dumps.h does, and reading a field of the converted graph. */
#ifndef TESTS_INPUT_WIKI_XML_EXPORTS_H
#define TESTS_INPUT_WIKI_XML_EXPORTS_H

#include "input/wiki/dumps.h"

/* An id or a year of 0 is left out. Nothing is escaped. */
char *xml_revision(unsigned id, unsigned year, const char *wikitext);
char *xml_page(const char *title, int namespace_number, unsigned id, const char *inside);
void write_export(const char *path, const char *siteinfo, const char *pages);

/* The nodes' values in a field of GRAPH_FILE: "A=1 B= C=3". */
char *values_in_brief(const char *field);
/* The warnings that GRAPH_FILE keeps, a line each. */
char *graph_warnings(void);

#endif

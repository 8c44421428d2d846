/* All that a graph file holds, as text that a test can compare with its own. */
#ifndef TESTS_CONTENTS_H
#define TESTS_CONTENTS_H

#include "support/support.h"

/* Lines that are collected in any order. A zeroed one is empty. */
typedef struct {
    char **lines;
    size_t count;
} line_set;

void add_line(line_set *set, const char *format, ...) PRG_PRINTF(2);
/* The distinct lines in bytewise order, with "; " between them. */
char *join_lines(line_set set);

typedef struct {
    char *nodes;   /* "A label=Ann size=3; B": each with the values it has, by the field's name */
    char *edges;   /* "A>B; B>A", or with weights "A>B*2; B>A*0.5" */
    char *aliases; /* "Ann>A" */
} graph_contents;

/* Verifies the file too. */
graph_contents contents_of(const char *path);

#endif

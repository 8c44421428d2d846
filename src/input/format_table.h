/* format_table.h: choosing among all the input formats. */
#ifndef PRG_INPUT_FORMAT_TABLE_H
#define PRG_INPUT_FORMAT_TABLE_H

#include "input/format.h"

/* The edge list, which is the format of any text that no other format recognises. */
extern const prg_format prg_edges_format;
/* A graph file. It has no `open` or `read`. */
extern const prg_format prg_graph_format;

/* Looks up a format by its name for --format. If there is none, the error lists the valid names. */
prg_status prg_format_named(const char *name, const prg_format **format, prg_error *err);
/* The format of a file that begins with `head`. */
const prg_format *prg_format_of(const prg_head *head);

#endif

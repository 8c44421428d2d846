/* aliases.h: reading a graph's aliases, the texts other than names that lead to its nodes.
 *
 * They are sorted bytewise, and then by node. One text may lead to several nodes, and may also be
 * some node's name. */
#ifndef PRG_STORE_FIELDS_ALIASES_H
#define PRG_STORE_FIELDS_ALIASES_H

#include "store/names/names.h"

/* What a reader takes from the budget. */
#define PRG_ALIAS_READER_BYTES (512 * PRG_KIB)

typedef struct {
    prg_name text; /* at most PRG_MAX_NAME_BYTES */
    uint32_t node; /* PRG_NO_NODE past the last alias */
    bool of_field; /* it is only a copy of the node's label or Wikidata id */
} prg_alias;

/* True for a graph made from wikis, where a space and '_' are the same. Its aliases, and its names
 * if they are titles, are stored with '_'. */
bool prg_graph_is_wiki(const prg_graph *graph);

/* For one thread at a time. It starts before the first alias. A graph without aliases may have
 * readers too. */
typedef struct prg_alias_reader prg_alias_reader;

/* The caller closes *out even on failure. */
prg_status prg_alias_reader_open(const prg_graph *graph, prg_budget *budget, prg_alias_reader **out,
                                 prg_error *err);
/* Accepts NULL. */
void prg_alias_reader_close(prg_alias_reader *reader);

/* Goes to just before the first alias that is not below `text`. Seeking texts in rising order is by
 * far the fastest. */
prg_status prg_alias_seek(prg_alias_reader *reader, prg_name text, prg_error *err);
/* Reads the next alias, whose text is valid until the reader is next used. */
prg_status prg_alias_next(prg_alias_reader *reader, prg_alias *alias, prg_error *err);

#endif

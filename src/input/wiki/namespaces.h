/* namespaces.h: which of a wiki's namespaces make up the graph, and how their pages are named.
 *
 * A dump identifies a page by a namespace number and a title. The page's name in the graph is the
 * namespace's prefix and then the title, as in "Category:Rivers". Namespace 0 has no prefix. */
#ifndef PRG_INPUT_WIKI_NAMESPACES_H
#define PRG_INPUT_WIKI_NAMESPACES_H

#include "input/wiki/title.h"

#define PRG_MAX_CHOSEN_NAMESPACES 64
#define PRG_MAX_NAMESPACES 256

typedef struct {
    int32_t number;
    uint16_t prefix_offset; /* in prg_namespaces.text */
    uint16_t prefix_length;
    bool named_by_dump;
} prg_namespace;

typedef struct {
    bool by_default; /* the user gave no list */
    /* The chosen namespaces come first, in rising order, and then others that the dump names. */
    size_t chosen_count;
    size_t count;
    prg_namespace entries[PRG_MAX_NAMESPACES];
    size_t text_bytes;
    char text[8 * PRG_KIB];
} prg_namespaces;

/* Parses a list such as "0,14"; NULL means "0". A bad list is a usage error. */
prg_status prg_namespaces_parse(const char *list, prg_namespaces *namespaces, prg_error *err);

/* Records the dump's own name for a namespace, such as "User talk". Ignores namespace 0, an empty
 * name and a second name. Fails only if there is no room for a chosen namespace's name; the caller
 * adds the file's name to the message. */
prg_status prg_namespaces_set_name(prg_namespaces *namespaces, int64_t number, prg_name name,
                                   prg_error *err);

bool prg_namespaces_has(const prg_namespaces *namespaces, int64_t number);

/* MediaWiki's English prefix, such as "User_talk:", which every wiki accepts in links; NULL if the
 * namespace is not one of its own. */
const char *prg_canonical_prefix(int64_t number);

/* The prefix of a namespace that is chosen or named: the dump's, else the canonical one, else such
 * as "ns130:". Empty for namespace 0, and for one that is neither. */
prg_name prg_namespace_prefix(const prg_namespaces *namespaces, int64_t number);

/* Sets *name to the name of a page of a chosen namespace. `title` has underscores and no prefix.
 * The name points into `title` or `room`. False if it would be longer than PRG_MAX_TITLE_BYTES.
 *
 * A title of namespace 0 can begin with the prefix of another chosen namespace, if the page is
 * older than that namespace. It then gets a leading colon, which no title has, so that the two
 * pages
 * ":Category:Rivers" and "Category:Rivers" stay apart. */
bool prg_page_name(const prg_namespaces *namespaces, int64_t number, prg_name title,
                   prg_title *room, prg_name *name);

#endif

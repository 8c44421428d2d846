/* wiki_link.h: the address of a page of a Wikimedia wiki. */
#ifndef TOOLS_RUN_WIKI_LINK_H
#define TOOLS_RUN_WIKI_LINK_H

#include "common/html.h"

typedef struct {
    char name[64]; /* "en.wikipedia.org"; empty if there is none */
} wiki_host;

/* `database` is the wiki's name in its dumps, such as "enwiki". It may be any text. */
wiki_host wiki_host_of(const char *database);

/* Writes the address, which needs no further escaping. */
void write_wiki_address(html_writer *html, const wiki_host *host, const char *title);

#endif

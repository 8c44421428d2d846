/* parts.h: checking that the input files are exports of one wiki, such as the parts into which
 * Wikimedia splits a dump, and gathering what they say about it. Only the first pages of each file
 * are read. */
#ifndef PRG_INPUT_WIKI_XML_PARTS_H
#define PRG_INPUT_WIKI_XML_PARTS_H

#include "input/format.h"
#include "input/wiki/origin.h"
#include "input/wiki/xml/base_url.h"
#include "input/wiki/xml/site.h"

typedef struct {
    prg_origins origins;
    prg_xml_site site;        /* with the names of the namespaces from all files */
    prg_wiki_address address; /* empty if no file has a usable <base> */
    prg_source *page_props;   /* the SQL table with the Wikidata ids, or NULL */
    prg_source *parts[];      /* the other files */
} prg_xml_dump;

/* These two are the format's `recognises` and `origin`. */
bool prg_is_xml_dump(const prg_head *head);
prg_origin prg_xml_origin(const prg_head *head);

/* Fills in *dump. Fails on a bad list of namespaces, a file that is not an XML dump, a mix of
 * wikis, or a dump without the pages' text. */
prg_status prg_xml_check_parts(const prg_file_set *files, prg_xml_dump *dump, prg_error *err);

#endif

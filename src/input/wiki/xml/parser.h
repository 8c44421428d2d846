/* parser.h: the pages of a MediaWiki export, through expat.
 *
 * A document type is refused, so no entity is ever declared or fetched. Tags, depth and text all
 * have limits, and expat's memory comes from the budget. One thread at a time. */
#ifndef PRG_INPUT_WIKI_XML_PARSER_H
#define PRG_INPUT_WIKI_XML_PARSER_H

#include "input/wiki/xml/content.h"

/* What a parser takes, beside room for the text. */
#define PRG_XML_PARSER_BYTES (384 * PRG_KIB)

typedef struct prg_xml_parser prg_xml_parser;

prg_status prg_xml_parser_create(prg_budget *budget, size_t max_text_bytes, prg_xml_page_fn *take,
                                 void *context, prg_xml_parser **out, prg_error *err);
/* Accepts NULL. */
void prg_xml_parser_destroy(prg_xml_parser *parser);
/* Gets ready for another document. */
void prg_xml_parser_restart(prg_xml_parser *parser);

/* Parses more of the document; with `last`, it must end here. On failure *fault is the faulty place
 * in these bytes, which the caller adds to the message. */
prg_status prg_xml_parse(prg_xml_parser *parser, const char *bytes, size_t length, bool last,
                         const char **fault, prg_error *err);

/* True if the last byte parsed ended a page. */
bool prg_xml_is_after_page(const prg_xml_parser *parser);
const prg_xml_site *prg_xml_site_of(const prg_xml_parser *parser);

#endif

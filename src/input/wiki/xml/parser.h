/* parser.h: parsing a MediaWiki export into pages, with the XML library expat.
 *
 * A DOCTYPE is refused, so no entity is ever declared or fetched. A tag's length, the depth of
 * nesting and a page's text all have limits, and expat's memory comes from the budget. Only one
 * thread at a time may use a parser. */
#ifndef PRG_INPUT_WIKI_XML_PARSER_H
#define PRG_INPUT_WIKI_XML_PARSER_H

#include "input/wiki/xml/content.h"

/* The memory that a parser takes, besides its max_text_bytes for a page's text. */
#define PRG_XML_PARSER_BYTES (384 * PRG_KIB)

typedef struct prg_xml_parser prg_xml_parser;

prg_status prg_xml_parser_create(prg_budget *budget, const prg_xml_plan *plan, prg_xml_parser **out,
                                 prg_error *err);
/* Accepts NULL. */
void prg_xml_parser_destroy(prg_xml_parser *parser);
/* Resets the parser for a new document. */
void prg_xml_parser_restart(prg_xml_parser *parser);

/* Parses the next bytes of the document; with `last`, the document must end with them. On failure
 * *fault points at the error in these bytes, and the caller adds that position to the message. */
prg_status prg_xml_parse(prg_xml_parser *parser, const char *bytes, size_t length, bool last,
                         const char **fault, prg_error *err);

/* True if the last byte parsed ended a page. */
bool prg_xml_is_after_page(const prg_xml_parser *parser);

#endif

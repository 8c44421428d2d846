/* pages.h: reading the pages of a MediaWiki export on all threads.
 *
 * One parser, the document's, runs while chunks are cut. Once it is at the end of a page, the
 * complete pages that follow in the chunk go to the worker's own parser instead. So the document's
 * parser sees only the start, the end, and pages too long for a chunk, which may be of any
 * length. */
#ifndef PRG_INPUT_WIKI_XML_PAGES_H
#define PRG_INPUT_WIKI_XML_PAGES_H

#include "input/source.h"
#include "input/wiki/xml/parser.h"

typedef prg_status prg_xml_lane_fn(void *context, unsigned lane, prg_xml_page *page,
                                   prg_error *err);

uint64_t prg_xml_pages_bytes(unsigned workers);

/* Pages come in any order, on lanes below `workers`. */
prg_status prg_xml_read_pages(prg_job *job, prg_source *source, unsigned workers,
                              prg_xml_lane_fn *take, void *context, prg_error *err);

#endif

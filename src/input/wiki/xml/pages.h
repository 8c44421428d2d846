/* pages.h: reading the pages of a MediaWiki export on all threads.
 *
 * Each worker has an XML parser, and one more, the document parser, runs in file order while the
 * chunks are cut. Once the document parser has reached the end of a page, the complete pages that
 * follow in the chunk are left to the worker's parser. So the document parser sees only the file's
 * start and end, and pages too long for a chunk, which may be of any length. */
#ifndef PRG_INPUT_WIKI_XML_PAGES_H
#define PRG_INPUT_WIKI_XML_PAGES_H

#include "input/source.h"
#include "input/wiki/xml/parser.h"

typedef prg_status prg_xml_lane_fn(void *context, unsigned lane, prg_xml_page *page,
                                   prg_error *err);

uint64_t prg_xml_pages_bytes(unsigned workers);

/* Calls `take` for every page, in any order, on `workers` threads; its `lane` is below
 * `workers`. */
prg_status prg_xml_read_pages(prg_job *job, prg_source *source, unsigned workers,
                              const prg_namespaces *namespaces, prg_xml_lane_fn *take,
                              void *context, prg_error *err);

#endif

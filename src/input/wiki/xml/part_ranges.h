/* part_ranges.h: telling from the names of a dump's parts whether one is missing. There are two
 * namings, each with a range of page ids:
 *
 *     enwiki-20240501-pages-articles2.xml-p41243p151573.bz2   The ranges abut.
 *     enwiki-2026-10-01-p10p1113635.xml.bz2                   They are the first and the last page
 *                                                             in the file, so gaps are normal. */
#ifndef PRG_INPUT_WIKI_XML_PART_RANGES_H
#define PRG_INPUT_WIKI_XML_PART_RANGES_H

#include "input/format.h"

/* Gives a warning for each sign of a missing part. `has_main_page` says that the files hold the
 * wiki's main page. */
prg_status prg_warn_of_missing_parts(const prg_file_set *files, bool has_main_page, prg_error *err);

#endif

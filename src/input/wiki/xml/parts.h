/* parts.h: checking that the input files belong to one XML dump, which Wikimedia may split into
 * several files, its parts. Only the first pages of each file are read. */
#ifndef PRG_INPUT_WIKI_XML_PARTS_H
#define PRG_INPUT_WIKI_XML_PARTS_H

#include "input/format.h"
#include "input/wiki/origin.h"

typedef struct {
    prg_origins origins;
    bool case_sensitive;
} prg_xml_dump;

bool prg_is_xml_dump(const prg_head *head);

/* Fills in *dump. Fails on a file that is not an XML dump, a mix of wikis, a part given twice, or a
 * dump without the pages' text. Gives a notice if the file names show that a part is missing. */
prg_status prg_xml_check_parts(const prg_file_set *files, prg_xml_dump *dump, prg_error *err);

#endif

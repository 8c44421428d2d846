/* parts.h: checking that some files are the parts of one XML dump, by their first pages. */
#ifndef PRG_INPUT_WIKI_XML_PARTS_H
#define PRG_INPUT_WIKI_XML_PARTS_H

#include "input/format.h"
#include "input/wiki/origin.h"

typedef struct {
    prg_origins origins;
    bool case_sensitive;
} prg_xml_dump;

bool prg_is_xml_dump(const prg_head *head);

/* Refuses other input, a mix of wikis, a part given twice, and a dump without texts.
 * Warns if the names show that a part is missing. */
prg_status prg_xml_check_parts(const prg_file_set *files, prg_xml_dump *dump, prg_error *err);

#endif

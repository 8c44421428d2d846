/* formats.h: Wikipedia's formats. */
#ifndef PRG_INPUT_WIKI_FORMATS_H
#define PRG_INPUT_WIKI_FORMATS_H

#include "input/format.h"

extern const prg_format prg_wiki_sql_format;
extern const prg_format prg_wiki_xml_format;
extern const prg_format prg_wiki_html_format;
extern const prg_format prg_clickstream_format;

#endif

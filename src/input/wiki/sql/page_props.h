/* page_props.h: an SQL dump of page_props beside an XML export, which has no Wikidata ids. */
#ifndef PRG_INPUT_WIKI_SQL_PAGE_PROPS_H
#define PRG_INPUT_WIKI_SQL_PAGE_PROPS_H

#include "input/format.h"
#include "input/wiki/join/resolver.h"

/* Sets *found to the file that holds page_props and no other table of a wiki, or to NULL, and
 * *origin to its origin. It is taken out of `files`, whose array of sources is then `others`, which
 * must have room for them all. */
prg_status prg_take_page_props(prg_file_set *files, prg_source **others, prg_source **found,
                               prg_origin *origin, prg_error *err);

/* Gives the resolver the ids in that file, in a progress phase of its own. */
prg_status prg_read_page_props(const prg_file_set *files, prg_source *source,
                               prg_resolver *resolver, prg_consumer *consumer, prg_error *err);

/* For a wiki without the table: refuses --key wikidata now, and not after the wiki is read. */
prg_status prg_check_key_without_ids(const prg_file_set *files, prg_error *err);

#endif

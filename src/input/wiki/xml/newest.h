/* newest.h: choosing which <page> elements count, where a page comes in several.
 *
 * Some tools write an element for each revision, and exports may overlap. Two rules apply in turn:
 *
 *   1. A page id that has a new title in a newer export was renamed, and its elements under other
 *      titles are dropped. Hand-made files reuse ids, though. So this rule is left out altogether
 *      if any id has two titles that no renaming explains.
 *   2. Of the elements with one title, the one with the newest revision counts. Equally new ones
 *      that differ in content are all kept, for the resolver to merge.
 *
 * Each rule takes a sort of all elements. An ordinary dump needs neither, and a much cheaper sort,
 * of the hashes of its titles and ids, shows that. */
#ifndef PRG_INPUT_WIKI_XML_NEWEST_H
#define PRG_INPUT_WIKI_XML_NEWEST_H

#include "input/format.h"
#include "input/wiki/xml/page_log.h"

typedef struct prg_newest prg_newest;

/* Its sorts take most of what `budget` has left, and need three times the larger of
 * PRG_MERGE_LEAST_BYTES and PRG_SORTER_LANE_BYTES for each lane. */
prg_status prg_newest_create(const prg_file_set *files, prg_budget *budget, unsigned lanes,
                             prg_newest **out, prg_error *err);
/* Accepts NULL. */
void prg_newest_destroy(prg_newest *newest);

/* Call it for each page that is added to a log. */
prg_status prg_newest_note(prg_newest *newest, unsigned lane, const prg_page_facts *facts,
                           const char *name, prg_error *err);

/* Supersedes the elements that do not count in `logs`, which has one log for each lane. Reports
 * those of the chosen namespaces in notices and counts. */
prg_status prg_newest_choose(prg_newest *newest, prg_page_log *const *logs,
                             const prg_namespaces *namespaces, prg_consumer *consumer,
                             prg_error *err);

#endif

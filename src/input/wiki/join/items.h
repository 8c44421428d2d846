/* items.h: joining articles to their Wikidata items, by page id.
 *
 * Both sides go into one sorter, where each article is followed by the items of its page. So they
 * may come in any order, and one pass joins them, whether the runs are in memory or on disk. */
#ifndef PRG_INPUT_WIKI_JOIN_ITEMS_H
#define PRG_INPUT_WIKI_JOIN_ITEMS_H

#include "input/consumer.h"
#include "input/wiki/join/join.h"

/* Sets *item to the number in an id such as "Q29", or "q29" as dumps had it until 2014. False if
 * the text is no such id. */
bool prg_parse_item(prg_name text, uint64_t *item);

/* `sorter` is a join sorter of pairs. */
prg_status prg_items_add_item(prg_sorter *sorter, unsigned lane, uint64_t page_id, uint64_t item,
                              prg_error *err);
prg_status prg_items_add_article(prg_sorter *sorter, unsigned lane, uint64_t page_id, uint32_t node,
                                 prg_error *err);

/* Finishes the sorter, gives each article its item as the value of `field`, and counts those that
 * have one. Of several items for one page, the lowest counts. */
prg_status prg_items_join(const prg_join_context *join, prg_sorter *sorter, prg_consumer *consumer,
                          size_t field, prg_error *err);

/* Gives the node the value `prefix` and then `number`, in decimal. */
prg_status prg_add_number_value(prg_consumer *consumer, uint32_t node, size_t field,
                                const char *prefix, uint64_t number, prg_error *err);

#endif

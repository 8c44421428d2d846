#include "input/wiki/join/items.h"

#include "input/text/digits.h"

/* A pair is a page id, and then a node or ITEM plus an item's number. So the node sorts first. */
#define ITEM (UINT64_C(1) << 63)
#define MAX_ITEM_DIGITS 18

bool prg_parse_item(prg_name text, uint64_t *item)
{
    if (text.length < 2 || text.length > 1 + MAX_ITEM_DIGITS ||
        (text.bytes[0] != 'Q' && text.bytes[0] != 'q') || text.bytes[1] == '0')
        return false;
    *item = 0;
    for (size_t at = 1; at < text.length; at++) {
        if (!prg_is_digit(text.bytes[at]))
            return false;
        *item = 10 * *item + (uint64_t)(text.bytes[at] - '0');
    }
    return true;
}

prg_status prg_items_add_item(prg_sorter *sorter, unsigned lane, uint64_t page_id, uint64_t item,
                              prg_error *err)
{
    return prg_sorter_add(sorter, lane, (uint64_t[]){page_id, ITEM + item}, 1, err);
}

prg_status prg_items_add_article(prg_sorter *sorter, unsigned lane, uint64_t page_id, uint32_t node,
                                 prg_error *err)
{
    return prg_sorter_add(sorter, lane, (uint64_t[]){page_id, node}, 1, err);
}

prg_status prg_add_number_value(prg_consumer *consumer, uint32_t node, size_t field,
                                const char *prefix, uint64_t number, prg_error *err)
{
    char text[32];
    char *start = text + sizeof text;
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    for (size_t i = strlen(prefix); i > 0; i--)
        *--start = prefix[i - 1];
    prg_name value = {start, (size_t)(text + sizeof text - start)};
    return consumer->add_value(consumer, 0, node, field, value, err);
}

typedef struct {
    prg_consumer *consumer;
    size_t field;
    uint64_t previous[2]; /* the last pair */
    uint64_t joined;
} item_join;

static prg_status join_pairs(void *context, const void *pairs, size_t count, prg_error *err)
{
    item_join *join = context;
    for (const uint64_t *pair = pairs; count > 0; count--, pair += 2) {
        if (pair[0] == join->previous[0] && pair[1] >= ITEM && join->previous[1] < ITEM) {
            PRG_TRY(prg_add_number_value(join->consumer, (uint32_t)join->previous[1], join->field,
                                         "Q", pair[1] - ITEM, err));
            join->joined++;
        }
        memcpy(join->previous, pair, sizeof join->previous);
    }
    return PRG_OK;
}

prg_status prg_items_join(const prg_join_context *join, prg_sorter *sorter, prg_consumer *consumer,
                          size_t field, prg_error *err)
{
    item_join state = {consumer, field, .previous = {0, ITEM}};
    PRG_TRY(prg_sorter_finish(sorter, err));
    PRG_TRY(prg_sorter_each(sorter, 0, join->work_bytes, join_pairs, &state, err));
    consumer->add_count(consumer, "articles_with_wikidata_id", state.joined);
    return PRG_OK;
}

#include "lookup/alias_matcher.h"

#include "lookup/node_weights.h"
#include "store/graph.h"
#include "store/names/name_order.h"

#define AMPLE_SORT_BYTES (256 * PRG_MIB)

/* The sorters' records end with an entry: its text, a zero byte and this. Before that comes
 *
 *     in by_text    the text's stored spelling, a zero byte, and its prg_text_kind
 *     in by_node    the node (big-endian, to sort bytewise), and 1 if an alias led to it, else 0 */
typedef struct {
    uint64_t falling_weight; /* its bits inverted and big-endian, so the largest sorts first */
    uint64_t line;
} entry_tail;

enum { BY_ALIAS_AT = 4, NODE_KEY_BYTES = 5 };

typedef struct {
    prg_text_entry entry; /* its text is in `bytes` */
    char bytes[PRG_MAX_NAME_BYTES];
} kept_entry;

struct prg_alias_matcher {
    const prg_graph *graph;
    prg_budget *budget;
    prg_node_finder *finder;
    prg_match_consumer consumer;
    prg_tape *named; /* a prg_node_weight for each entry that matched by its exact name */
    prg_sorter *by_text;
    prg_sorter *by_node;

    /* The state of the merge. */
    prg_node_weight next_named;
    uint32_t last_node; /* the last that the consumer was given */
    uint32_t best_node; /* the node that `best` waits to be given to, or PRG_NO_NODE */
    kept_entry best;
    uint32_t previous_node;
    kept_entry previous;

    uint8_t record[2 * (PRG_MAX_NAME_BYTES + 2) + sizeof(entry_tail)];
};

_Static_assert(sizeof(prg_alias_matcher) + PRG_TAPE_BYTES + PRG_SORTER_LANE_BYTES <
                   PRG_ALIAS_MATCHER_BYTES,
               "the matcher plans with PRG_ALIAS_MATCHER_BYTES");

/* Creates a sorter, and sets *memory_left to what remains for the merge that feeds it. */
static prg_status create_sorter(prg_alias_matcher *self, prg_sorter **sorter, uint64_t *memory_left,
                                prg_error *err)
{
    uint64_t half = prg_budget_left(self->budget) / 2;
    prg_sort_plan plan = {.kind = PRG_SORT_RECORDS,
                          .lanes = 1,
                          .memory_bytes = prg_clamp(half, PRG_SORTER_LANE_BYTES, AMPLE_SORT_BYTES)};
    PRG_TRY(prg_sorter_create(self->graph->job, self->budget, &plan, sorter, err));
    *memory_left = prg_excess(prg_budget_left(self->budget), plan.memory_bytes);
    return PRG_OK;
}

prg_status prg_alias_matcher_open(const prg_graph *graph, prg_budget *budget,
                                  prg_node_finder *finder, prg_alias_matcher **out,
                                  uint64_t *memory_left, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_alias_matcher *self = *out;
    self->graph = graph;
    self->budget = budget;
    self->finder = finder;
    self->last_node = self->best_node = self->previous_node = PRG_NO_NODE;
    PRG_TRY(prg_tape_create(&graph->job->spill, budget, &self->named, err));
    return create_sorter(self, &self->by_text, memory_left, err);
}

void prg_alias_matcher_close(prg_alias_matcher *self)
{
    if (!self)
        return;
    prg_sorter_destroy(self->by_text);
    prg_sorter_destroy(self->by_node);
    prg_tape_destroy(self->named);
    prg_free(self);
}

/* Adds the record whose first `key_bytes` are in self->record. */
static prg_status add_record(prg_alias_matcher *self, prg_sorter *sorter, size_t key_bytes,
                             prg_text_entry entry, prg_error *err)
{
    entry_tail tail = {__builtin_bswap64(~prg_bits_of(entry.weight)), entry.line};
    size_t bytes = key_bytes + prg_name_to_key(entry.text, false, self->record + key_bytes);
    memcpy(self->record + bytes, &tail, sizeof tail);
    return prg_sorter_add_record(sorter, 0, self->record, bytes + sizeof tail, err);
}

static prg_text_entry entry_in(const uint8_t *record, size_t key_bytes, size_t bytes)
{
    entry_tail tail;
    memcpy(&tail, record + bytes - sizeof tail, sizeof tail);
    return (prg_text_entry){
        prg_name_in_key(record + key_bytes, bytes - key_bytes - sizeof tail, false), tail.line,
        prg_double_of(~__builtin_bswap64(tail.falling_weight))};
}

prg_status prg_alias_matcher_add_node(prg_alias_matcher *self, uint32_t node, double weight,
                                      prg_error *err)
{
    prg_node_weight entry = {node, weight};
    return prg_tape_write(self->named, &entry, sizeof entry, err);
}

prg_status prg_alias_matcher_add_text(prg_alias_matcher *self, prg_text_entry entry,
                                      bool field_value, prg_error *err)
{
    prg_name spelling = prg_stored_spelling(self->finder, entry.text);
    size_t key_bytes = prg_name_to_key(spelling, false, self->record);
    self->record[key_bytes++] = field_value                          ? PRG_TEXT_FIELD_VALUE
                                : spelling.bytes == entry.text.bytes ? PRG_TEXT_ALIAS_ONLY
                                                                     : PRG_TEXT_ANY;
    return add_record(self, self->by_text, key_bytes, entry, err);
}

static prg_status match_text(void *context, const void *item, size_t bytes, prg_error *err)
{
    prg_alias_matcher *self = context;
    const uint8_t *record = item;
    prg_name spelling = {item, strlen(item)};
    prg_text_entry entry = entry_in(record, spelling.length + 2, bytes);
    prg_finding found;
    PRG_TRY(prg_find_spelling(self->finder, spelling, record[spelling.length + 1], &found, err));
    if (found.node == PRG_NO_NODE)
        return self->consumer.take_unmatched(self->consumer.context, entry, found.ambiguous, err);
    prg_store32(self->record, __builtin_bswap32(found.node));
    self->record[BY_ALIAS_AT] = found.by_alias;
    return add_record(self, self->by_node, NODE_KEY_BYTES, entry, err);
}

/* The merge */

static prg_status give(prg_alias_matcher *self, uint32_t node, double weight, bool by_alias,
                       prg_error *err)
{
    self->last_node = node;
    return self->consumer.take_node(self->consumer.context, node, weight, by_alias, err);
}

/* Gives the consumer what is waiting for the nodes before `node`, and that node's exact names. */
static prg_status catch_up(prg_alias_matcher *self, uint32_t node, prg_error *err)
{
    if (self->best_node < node) {
        PRG_TRY(give(self, self->best_node, self->best.entry.weight, true, err));
        self->best_node = PRG_NO_NODE;
    }
    while (self->next_named.node <= node) {
        PRG_TRY(prg_check_cancelled(&self->graph->job->interrupts, err));
        PRG_TRY(give(self, (uint32_t)self->next_named.node, self->next_named.weight, false, err));
        PRG_TRY(prg_next_weight(self->named, &self->next_named, err));
    }
    return PRG_OK;
}

static void keep(kept_entry *kept, prg_text_entry entry)
{
    kept->entry = entry;
    kept->entry.text.bytes = memcpy(kept->bytes, entry.text.bytes, entry.text.length);
}

/* Applies one_text_a_node to an alias. Of its repeats, only the first and largest takes part. */
static prg_status keep_best_alias(prg_alias_matcher *self, uint32_t node, prg_text_entry entry,
                                  prg_error *err)
{
    const prg_match_consumer *consumer = &self->consumer;
    if (node == self->previous_node &&
        prg_compare_names(entry.text, self->previous.entry.text, false) == 0)
        return PRG_OK;
    self->previous_node = node;
    keep(&self->previous, entry);

    bool has_rival = node == self->best_node;
    if (node == self->last_node || (has_rival && entry.weight <= self->best.entry.weight))
        return consumer->take_unmatched(consumer->context, entry, false, err);
    if (has_rival)
        PRG_TRY(consumer->take_unmatched(consumer->context, self->best.entry, false, err));
    self->best_node = node;
    keep(&self->best, entry);
    return PRG_OK;
}

static prg_status merge_entry(void *context, const void *item, size_t bytes, prg_error *err)
{
    prg_alias_matcher *self = context;
    const uint8_t *record = item;
    uint32_t node = __builtin_bswap32(prg_load32(record));
    prg_text_entry entry = entry_in(record, NODE_KEY_BYTES, bytes);
    PRG_TRY(catch_up(self, node, err));
    if (record[BY_ALIAS_AT] && self->consumer.one_text_a_node)
        return keep_best_alias(self, node, entry, err);
    return give(self, node, entry.weight, record[BY_ALIAS_AT], err);
}

prg_status prg_alias_matcher_finish(prg_alias_matcher *self, prg_match_consumer consumer,
                                    prg_error *err)
{
    uint64_t memory_left;
    self->consumer = consumer;
    PRG_TRY(prg_sorter_finish(self->by_text, err));
    PRG_TRY(create_sorter(self, &self->by_node, &memory_left, err));
    /* The texts rise bytewise, which is not the order of names that are integers. */
    if (!self->graph->info.integer_names)
        prg_expect_rising_names(self->finder, prg_sorter_count(self->by_text));
    PRG_TRY(prg_sorter_each(self->by_text, 0, memory_left, match_text, self, err));
    prg_expect_rising_names(self->finder, 0);
    prg_sorter_destroy(self->by_text);
    self->by_text = NULL;

    PRG_TRY(prg_sorter_finish(self->by_node, err));
    PRG_TRY(prg_tape_rewind(self->named, PRG_TAPE_CONSUME, err));
    PRG_TRY(prg_next_weight(self->named, &self->next_named, err));
    PRG_TRY(
        prg_sorter_each(self->by_node, 0, prg_budget_left(self->budget), merge_entry, self, err));
    return catch_up(self, PRG_NO_NODE, err);
}

#include "lookup/matcher.h"

#include "job/progress.h"
#include "store/fields/aliases.h"
#include "store/graph.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#define AMPLE_SORT_BYTES (256 * PRG_MIB)
/* Brings the sum of any number of doubles into range. It rounds only weights below 1e-288, which
 * are nothing beside such a sum. */
#define OVERFLOW_SCALE 0x1p-65
/* As a double, a weight below DBL_MIN may be off by 2.5e-324, whatever its size, while the error
 * bound allows only for errors in the 16th digit. Beside a total above SMALL_TOTAL that is nothing.
 * Below it, this scale lifts every weight above DBL_MIN. */
#define SMALL_TOTAL 1e-250
#define UNDERFLOW_SCALE 0x1p512

static bool has_other_spellings(const prg_graph *graph)
{
    return graph->info.aliases > 0 || prg_graph_is_wiki(graph);
}

static prg_status name_exists(void *context, prg_name name, bool *exists, prg_error *err)
{
    prg_finding found;
    PRG_TRY(prg_look_up(((prg_matcher *)context)->finder, name, &found, err));
    *exists = found.node != PRG_NO_NODE || found.ambiguous;
    return PRG_OK;
}

/* In a graph whose names are all integers, any other name has no sort key. It gets its bytewise key
 * after a zero byte, with which no integer's key begins. */
static size_t name_to_key(const prg_matcher *self, prg_name name, uint8_t *key)
{
    bool by_value = self->graph->info.integer_names;
    if (!by_value || prg_name_is_integer(name))
        return prg_name_to_key(name, by_value, key);
    key[0] = 0;
    return 1 + prg_name_to_key(name, false, key + 1);
}

static prg_name name_in_key(const prg_matcher *self, const uint8_t *key, size_t length)
{
    return key[0] == 0 ? prg_name_in_key(key + 1, length - 1, false)
                       : prg_name_in_key(key, length, self->graph->info.integer_names);
}

static prg_status add_entry(void *context, const prg_list_entry *entry, prg_error *err)
{
    prg_matcher *self = context;
    self->given_total += entry->number;
    self->has_subnormal |= entry->number > 0 && entry->number < DBL_MIN;
    prg_match_tail tail = {entry->line, entry->field_value, entry->number};
    size_t key_bytes = name_to_key(self, entry->name, self->record);
    memcpy(self->record + key_bytes, &tail, sizeof tail);
    return prg_sorter_add_record(self->sorter, 0, self->record, key_bytes + sizeof tail, err);
}

prg_status prg_matcher_open(prg_graph *graph, const prg_source *source, const char *purpose,
                            prg_matcher **out, prg_error *err)
{
    prg_job *job = graph->job;
    PRG_TRY_ALLOC(*out, &job->budget, sizeof **out, err);
    prg_matcher *self = *out;
    self->reader = (prg_list_reader){.graph = graph,
                                     .wiki = prg_graph_is_wiki(graph),
                                     .exists = name_exists,
                                     .take = add_entry,
                                     .context = self};
    self->graph = graph;

    PRG_TRY(prg_node_weights_create(graph, &self->weights, err));
    prg_budget *budget = &self->weights->budget;
    /* Keep the allowance small: a short list of names still needs no temporary file, and a long one
     * spills to disk, which leaves the memory to the solver. */
    prg_set_allowance(job, budget, prg_min(prg_budget_left(budget) / 16, 16 * PRG_MIB));
    PRG_TRY(prg_node_finder_open(graph, budget, &self->finder, err));

    uint64_t reading_bytes =
        source ? prg_name_list_memory_bytes() + prg_source_memory_bytes(source) : 0;
    uint64_t least_bytes = reading_bytes + PRG_SORTER_LANE_BYTES + PRG_MERGE_LEAST_BYTES +
                           (has_other_spellings(graph) ? PRG_ALIAS_MATCHER_BYTES : 0);
    PRG_TRY(prg_require_memory(budget, least_bytes, purpose, err));
    prg_sort_plan plan = {.kind = PRG_SORT_RECORDS,
                          .lanes = 1,
                          .memory_bytes = prg_clamp((prg_budget_left(budget) - reading_bytes) / 2,
                                                    PRG_SORTER_LANE_BYTES, AMPLE_SORT_BYTES)};
    return prg_sorter_create(job, budget, &plan, &self->sorter, err);
}

void prg_matcher_close(prg_matcher *matcher)
{
    if (!matcher)
        return;
    prg_sorter_destroy(matcher->sorter);
    prg_alias_matcher_close(matcher->aliases);
    prg_node_finder_close(matcher->finder);
    prg_node_weights_free(matcher->weights);

    prg_free(matcher);
}

static prg_status write_weight(prg_matcher *self, prg_error *err)
{
    if (self->node == PRG_NO_NODE)
        return PRG_OK;
    prg_node_weight entry = {self->node, prg_sum_total(self->weight)};
    prg_sum_add(&self->total, entry.weight);
    self->matched++;
    return prg_tape_write(self->weights->entries, &entry, sizeof entry, err);
}

static prg_status take_node(void *context, uint32_t node, double weight, bool by_alias,
                            prg_error *err)
{
    prg_matcher *self = context;
    self->by_alias += by_alias;
    if (node != self->node) {
        PRG_TRY(write_weight(self, err));
        self->node = node;
        self->weight = (prg_sum){weight, 0};
        return PRG_OK;
    }
    self->repeats++;
    if (self->rule == PRG_REPEATS_ADD_UP)
        prg_sum_add(&self->weight, weight);
    else if (weight > self->weight.high)
        self->weight.high = weight;
    return PRG_OK;
}

static void note_miss(prg_misses *misses, prg_text_entry entry)
{
    if (misses->count++ > 0 && entry.line >= misses->line)
        return;
    misses->line = entry.line;
    misses->length = entry.text.length;
    memcpy(misses->text, entry.text.bytes, entry.text.length);
}

static prg_status take_unmatched(void *context, prg_text_entry entry, bool ambiguous,
                                 prg_error *err)
{
    prg_matcher *self = context;
    note_miss(&self->unknown, entry);
    if (ambiguous)
        note_miss(&self->ambiguous, entry);
    if (!self->take_unknown)
        return PRG_OK;
    return self->take_unknown(self->unknown_context, entry.text, entry.weight, err);
}

static prg_status match_entry(void *context, const void *record, size_t bytes, prg_error *err)
{
    prg_matcher *self = context;
    prg_match_tail tail;
    memcpy(&tail, (const char *)record + bytes - sizeof tail, sizeof tail);
    prg_text_entry entry = {name_in_key(self, record, bytes - sizeof tail), tail.line,
                            (double)(tail.weight * self->scale)};
    uint32_t node = PRG_NO_NODE;
    if (!self->aliases || !tail.field_value)
        PRG_TRY(prg_find_exact_name(self->finder, entry.text, &node, err));
    if (!self->aliases)
        return node == PRG_NO_NODE ? take_unmatched(self, entry, false, err)
                                   : take_node(self, node, entry.weight, false, err);
    return node == PRG_NO_NODE
               ? prg_alias_matcher_add_text(self->aliases, entry, tail.field_value, err)
               : prg_alias_matcher_add_node(self->aliases, node, entry.weight, err);
}

static prg_status match_entries(prg_matcher *self, prg_error *err)
{
    prg_budget *budget = &self->weights->budget;
    PRG_TRY(prg_sorter_finish(self->sorter, err));
    uint64_t memory_bytes = prg_budget_left(budget);
    if (has_other_spellings(self->graph))
        PRG_TRY(prg_alias_matcher_open(self->graph, budget, self->finder, &self->aliases,
                                       &memory_bytes, err));
    prg_expect_rising_names(self->finder, prg_sorter_count(self->sorter));
    PRG_TRY(prg_sorter_each(self->sorter, 0, memory_bytes, match_entry, self, err));
    prg_expect_rising_names(self->finder, 0);
    prg_sorter_destroy(self->sorter);
    self->sorter = NULL;
    if (!self->aliases)
        return PRG_OK;
    prg_match_consumer consumer = {self->rule == PRG_REPEATS_OF_SCORES, take_node, take_unmatched,
                                   self};
    return prg_alias_matcher_finish(self->aliases, consumer, err);
}

static double scale_for(const prg_matcher *self)
{
    if (self->given_total > DBL_MAX / 2)
        return OVERFLOW_SCALE;
    return self->has_subnormal && self->given_total < SMALL_TOTAL ? UNDERFLOW_SCALE : 1;
}

prg_status prg_matcher_finish(prg_matcher *matcher, prg_repeat_rule rule, prg_error *err)
{
    prg_budget *budget = &matcher->weights->budget;
    matcher->rule = rule;
    matcher->node = PRG_NO_NODE;
    matcher->scale = scale_for(matcher);
    PRG_TRY(match_entries(matcher, err));
    PRG_TRY(write_weight(matcher, err));
    matcher->weights->total = prg_sum_total(matcher->total);
    prg_budget_allow(budget, 0);
    prg_phase_end(matcher->graph->job);
    return PRG_OK;
}

void prg_matcher_tell_unknown(const prg_matcher *matcher, const char *file_name)
{
    if (matcher->unknown.count > 0)
        prg_notice(matcher->graph->job,
                   "%s: names that the graph lacks (%" PRIu64
                   " in all) are left out; the first is %s in line %" PRIu64,
                   file_name, matcher->unknown.count,
                   prg_quote(matcher->unknown.text, matcher->unknown.length).text,
                   matcher->unknown.line);
}

prg_node_weights *prg_matcher_take_weights(prg_matcher *matcher)
{
    prg_node_weights *weights = matcher->weights;
    matcher->weights = NULL;
    return weights;
}

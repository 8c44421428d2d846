/* node_lists.c: loading seeds, and plain lists of nodes. They decide the result, so a name that the
 * graph lacks is an error unless the caller says otherwise. */
#include "job/progress.h"
#include "lookup/matcher.h"
#include "lookup/weight_file.h"
#include "store/graph.h"

#include <inttypes.h>

#define NOT_FROM_FILE 0

typedef struct {
    prg_unknown_rule rule;
    prg_weight_file file;
    prg_matcher *matcher;
} list_loader;

static prg_status add_named_seed(prg_matcher *matcher, const char *text, prg_error *err)
{
    prg_list_entry entry = {.name = {text, strlen(text)}, .number = 1, .line = NOT_FROM_FILE};
    uint32_t node;
    prg_status status = prg_find_node(matcher->finder, entry.name, &node, err);
    if (status == PRG_OK && node != PRG_NO_NODE)
        return matcher->reader.take(matcher, &entry, err);
    if (status == PRG_OK)
        status = prg_fail_unknown_node(matcher->finder, entry.name, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "--seed: ");
    return status;
}

/* Applies the rule to the names that have no node. They are the file's, since those from --seed
 * have been checked already. An alias of several nodes is an error under either rule. */
static prg_status judge_unknown(const list_loader *self, prg_error *err)
{
    const prg_matcher *matcher = self->matcher;
    if (matcher->unknown.count == 0)
        return PRG_OK;
    const char *file_name = prg_source_name(self->file.source);
    bool ambiguous = matcher->ambiguous.count > 0;
    if (self->rule == PRG_UNKNOWN_SKIP && !ambiguous) {
        prg_matcher_tell_unknown(matcher, file_name);
        return PRG_OK;
    }
    const prg_misses *misses = ambiguous ? &matcher->ambiguous : &matcher->unknown;
    prg_name text = {misses->text, misses->length};
    prg_status status = ambiguous ? prg_fail_ambiguous_alias(matcher->finder, text, err)
                                  : prg_fail_unknown_node(matcher->finder, text, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "%s: line %" PRIu64 ": ", file_name, misses->line);
    return status;
}

static prg_status open_loader(list_loader *self, prg_graph *graph, const char *path,
                              prg_number_use numbers, const char *purpose, prg_error *err)
{
    if (self->rule != PRG_UNKNOWN_ERROR && self->rule != PRG_UNKNOWN_SKIP)
        return prg_fail(err, PRG_ERR_USAGE, "there is no rule %d for unknown names", self->rule);
    if (path)
        PRG_TRY(prg_weight_file_open(&self->file, graph->job, path, numbers, err));
    return prg_matcher_open(graph, self->file.source, purpose, &self->matcher, err);
}

/* Hands over the result if all went well, closes the loader, and returns `status`. */
static prg_status finish(list_loader *self, prg_status status, prg_node_weights **out,
                         prg_list_summary *summary)
{
    *out = NULL;
    if (status == PRG_OK) {
        prg_list_summary found = {sizeof found, self->matcher->matched,
                                  self->matcher->unknown.count};
        prg_struct_export(summary, &found, sizeof found);
        *out = prg_matcher_take_weights(self->matcher);
    }
    prg_matcher_close(self->matcher);
    prg_weight_file_close(&self->file);
    return status;
}

static prg_status load_seeds(list_loader *self, prg_graph *graph, const char *const *names,
                             size_t name_count, const char *path, prg_error *err)
{
    if (name_count == 0 && !path)
        return prg_fail(err, PRG_ERR_USAGE, "no seed is given; name a node, or a file of them");
    PRG_TRY(open_loader(self, graph, path, PRG_NUMBERS_OPTIONAL, "reading the seeds", err));
    prg_matcher *matcher = self->matcher;
    for (size_t i = 0; i < name_count; i++)
        PRG_TRY(add_named_seed(matcher, names[i], err));
    if (path)
        PRG_TRY(prg_weight_file_read(&self->file, "reading seeds", matcher->reader, err));
    PRG_TRY(prg_matcher_finish(matcher, PRG_REPEATS_ADD_UP, err));
    PRG_TRY(judge_unknown(self, err));
    if (matcher->weights->total > 0)
        return PRG_OK;
    /* The file is to blame, since each of `names` weighs 1. */
    return prg_fail(err, PRG_ERR_INPUT, "%s: %s", prg_source_name(self->file.source),
                    matcher->matched == 0
                        ? "the graph has none of these names, so no seed is left; check the list"
                        : "the weights are all zero; give at least one seed a weight above 0");
}

prg_status prg_seeds_load_with_rule(prg_graph *graph, const char *const *names, size_t name_count,
                                    const char *path, prg_unknown_rule rule,
                                    prg_node_weights **seeds, prg_list_summary *summary,
                                    prg_error *err)
{
    list_loader self = {.rule = rule};
    return finish(&self, load_seeds(&self, graph, names, name_count, path, err), seeds, summary);
}

prg_status prg_seeds_load(prg_graph *graph, const char *const *names, size_t name_count,
                          const char *path, prg_node_weights **seeds, prg_error *err)
{
    return prg_seeds_load_with_rule(graph, names, name_count, path, PRG_UNKNOWN_ERROR, seeds, NULL,
                                    err);
}

static prg_status load_nodes(list_loader *self, prg_graph *graph, const char *path, prg_error *err)
{
    const char *phase = "reading the list";
    if (!path)
        return prg_fail(err, PRG_ERR_USAGE, "no list is given; name a file of nodes");
    PRG_TRY(open_loader(self, graph, path, PRG_NUMBERS_IGNORED, phase, err));
    PRG_TRY(prg_weight_file_read(&self->file, phase, self->matcher->reader, err));
    PRG_TRY(prg_matcher_finish(self->matcher, PRG_REPEATS_KEEP_LARGEST, err));
    return judge_unknown(self, err);
}

prg_status prg_node_list_load(prg_graph *graph, const char *path, prg_unknown_rule rule,
                              prg_node_weights **nodes, prg_list_summary *summary, prg_error *err)
{
    list_loader self = {.rule = rule};
    return finish(&self, load_nodes(&self, graph, path, err), nodes, summary);
}

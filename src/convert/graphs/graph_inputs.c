#include "convert/graphs/graph_inputs.h"

#include "job/progress.h"
#include "store/fields/fields.h"

#include <stdio.h>
#include <stdlib.h>

/* Unlike prg_graph_open, this leaves the temporary files where they are, beside the output. */
static prg_status open_file(prg_job *job, const char *path, prg_graph **graph, prg_error *err)
{
    prg_file file;
    PRG_TRY(prg_file_open(&job->io, path, &file, err));
    return prg_graph_adopt(job, &file, graph, err);
}

static const char *property_or(const prg_graph *graph, const char *key, const char *otherwise)
{
    const char *value = prg_find_property(graph, key);
    return value ? value : otherwise;
}

static prg_status add(prg_graph_inputs *inputs, const char *name, const prg_graph *graph,
                      prg_error *err)
{
    const char *key = inputs->key;
    if (key && prg_find_field(graph, key) == PRG_NO_FIELD) {
        prg_set_error(err, PRG_ERR_INPUT, "%s: --key needs the field %s, which this input lacks",
                      graph->file.name, prg_quote(key, strlen(key)).text);
        prg_explain_missing_field(graph, key, NULL, err);
        return PRG_ERR_INPUT;
    }
    prg_graph_input *graphs =
        prg_grow(&inputs->job->budget, inputs->graphs, inputs->count + 1, sizeof *graphs, err);
    if (!graphs)
        return PRG_ERR_MEMORY;
    inputs->graphs = graphs;
    inputs->weighted |= graph->info.weighted;

    const char *wikis =
        property_or(graph, PRG_WIKI_KEY, property_or(graph, PRG_WIKIS_PROPERTY, ""));
    prg_graph_input *input = &graphs[inputs->count];
    *input = (prg_graph_input){.name = name,
                               .info = graph->info,
                               .given_index = inputs->count,
                               .wikis = prg_copy_string(&inputs->job->budget, wikis, err)};
    if (!input->wikis)
        return PRG_ERR_MEMORY;
    inputs->count++;
    bool has_titles = graph->fields.head.flags & PRG_NAMES_ARE_TITLES;
    (void)snprintf(input->naming, sizeof input->naming, "%s",
                   has_titles ? PRG_TITLE_FIELD : property_or(graph, PRG_KEY_PROPERTY, ""));
    (void)snprintf(input->date, sizeof input->date, "%s", property_or(graph, "date", ""));
    return PRG_OK;
}

prg_status prg_graph_inputs_add_file(prg_graph_inputs *inputs, const char *path, prg_error *err)
{
    prg_graph *graph;
    PRG_TRY(open_file(inputs->job, path, &graph, err));
    prg_status status = add(inputs, path, graph, err);
    prg_graph_close(graph);
    return status;
}

prg_status prg_graph_inputs_add_temporary(prg_graph_inputs *inputs, prg_graph *graph,
                                          prg_error *err)
{
    prg_status status = add(inputs, graph->file.name, graph, err);
    if (status == PRG_OK)
        inputs->graphs[inputs->count - 1].temporary = graph;
    else
        prg_graph_close(graph);
    return status;
}

void prg_graph_inputs_close(prg_graph_inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        prg_graph_close(inputs->graphs[i].temporary);
        prg_free(inputs->graphs[i].wikis);
    }
    prg_free(inputs->graphs);
    inputs->graphs = NULL;
    inputs->count = 0;
}

static int largest_first(const void *left, const void *right)
{
    const prg_graph_input *a = left;
    const prg_graph_input *b = right;
    if (a->info.nodes != b->info.nodes)
        return a->info.nodes > b->info.nodes ? -1 : 1;
    if (a->info.edges != b->info.edges)
        return a->info.edges > b->info.edges ? -1 : 1;
    int order = strcmp(a->wikis, b->wikis);
    return order ? order : (a->given_index > b->given_index) - (a->given_index < b->given_index);
}

prg_name prg_next_wiki(const char **wikis)
{
    prg_name wiki = {*wikis, strcspn(*wikis, ",")};
    *wikis += wiki.length + (wiki.bytes[wiki.length] == ',');
    return wiki;
}

bool prg_lists_wiki(const char *wikis, prg_name wiki)
{
    for (prg_name listed; (listed = prg_next_wiki(&wikis)).length > 0;)
        if (prg_compare_bytes(listed.bytes, listed.length, wiki.bytes, wiki.length) == 0)
            return true;
    return false;
}

static void warn_of_shared_wiki(prg_job *job, const prg_graph_input *a, const prg_graph_input *b)
{
    const char *rest = b->wikis;
    prg_name wiki = prg_next_wiki(&rest);
    while (wiki.length > 0 && !prg_lists_wiki(a->wikis, wiki))
        wiki = prg_next_wiki(&rest);
    if (wiki.length > 0)
        prg_warn(job, "%s and %s both hold %.*s, so it counts twice", a->name, b->name,
                 (int)wiki.length, wiki.bytes);
}

/* Without a key, nodes are matched by their names, which must then be of one kind. */
static prg_status check_names_match(const prg_graph_input *a, const prg_graph_input *b,
                                    prg_error *err)
{
    if (a->naming[0] && b->naming[0] && strcmp(a->naming, b->naming) != 0)
        return prg_fail(
            err, PRG_ERR_INPUT,
            "%s is named by %s, but %s by %s, so their nodes do not match; join them with --key %s",
            a->name, a->naming, b->name, b->naming,
            strcmp(a->naming, PRG_TITLE_FIELD) == 0 ? b->naming : a->naming);
    bool have_titles = strcmp(a->naming, PRG_TITLE_FIELD) == 0 && b->naming[0];
    if (have_titles && a->wikis[0] && b->wikis[0] && strcmp(a->wikis, b->wikis) != 0)
        return prg_fail(
            err, PRG_ERR_INPUT,
            "%s is from %s, but %s is from %s, and their titles do not match; join them with "
            "--key wikidata",
            a->name, a->wikis, b->name, b->wikis);
    return PRG_OK;
}

prg_status prg_graph_inputs_sort(prg_graph_inputs *inputs, prg_error *err)
{
    prg_graph_input *graphs = inputs->graphs;
    if (inputs->count > 0)
        qsort(graphs, inputs->count, sizeof *graphs, largest_first);
    for (size_t b = 1; b < inputs->count; b++) {
        for (size_t a = 0; (graphs[b].naming[0] || graphs[b].wikis[0]) && a < b; a++) {
            if (inputs->key)
                warn_of_shared_wiki(inputs->job, &graphs[a], &graphs[b]);
            else
                PRG_TRY(check_names_match(&graphs[a], &graphs[b], err));
        }
    }
    return PRG_OK;
}

static prg_status visit_file(const prg_graph_inputs *inputs, size_t index,
                             prg_graph_input_fn *visit, void *context, prg_error *err)
{
    const prg_graph_input *input = &inputs->graphs[index];
    prg_graph *graph;
    PRG_TRY(open_file(inputs->job, input->name, &graph, err));
    prg_status status =
        graph->info.identity == input->info.identity
            ? visit(context, index, graph, err)
            : prg_fail(err, PRG_ERR_INPUT,
                       "%s: the file changed while it was being read; convert again",
                       graph->file.name);
    prg_graph_close(graph);
    return status;
}

prg_status prg_graph_inputs_each(const prg_graph_inputs *inputs, prg_graph_input_fn *visit,
                                 void *context, prg_error *err)
{
    for (size_t i = 0; i < inputs->count; i++) {
        const prg_graph *temporary = inputs->graphs[i].temporary;
        PRG_TRY(temporary ? visit(context, i, temporary, err)
                          : visit_file(inputs, i, visit, context, err));
    }
    return PRG_OK;
}

static prg_status repeat_warnings(void *context, size_t index, const prg_graph *graph,
                                  prg_error *err)
{
    (void)context, (void)index, (void)err;
    /* One that is already second-hand keeps the name of the graph that had it first. */
    static const char mark[] = "as in ";
    const char *warning;
    for (size_t w = 0; (warning = prg_graph_warning(graph, w)); w++) {
        if (strncmp(warning, mark, strlen(mark)) == 0)
            prg_warn(graph->job, "%s", warning);
        else
            prg_warn(graph->job, "%s%s: %s", mark, graph->file.name, warning);
    }
    return PRG_OK;
}

prg_status prg_graph_inputs_repeat_warnings(const prg_graph_inputs *inputs, prg_error *err)
{
    return prg_graph_inputs_each(inputs, repeat_warnings, NULL, err);
}

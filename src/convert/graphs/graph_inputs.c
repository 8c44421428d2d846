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

static void copy_property(const prg_graph *graph, const char *key, char *value, size_t capacity)
{
    const char *found = prg_find_property(graph, key);
    (void)snprintf(value, capacity, "%s", found ? found : "");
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

    prg_graph_input *input = &graphs[inputs->count];
    *input = (prg_graph_input){.name = name,
                               .info = graph->info,
                               .given_index = inputs->count++,
                               .has_titles = graph->fields.head.flags & PRG_NAMES_ARE_TITLES};
    copy_property(graph, PRG_WIKI_KEY, input->wiki, sizeof input->wiki);
    copy_property(graph, "date", input->date, sizeof input->date);
    return PRG_OK;
}

prg_status prg_graph_inputs_add_file(prg_graph_inputs *inputs, const char *path, prg_error *err)
{
    prg_graph *graph;
    PRG_TRY(open_file(inputs->job, path, &graph, err));
    prg_status status = add(inputs, path, graph, err);
    /* What cast doubt on this graph does so on any that is made from it. */
    const char *warning;
    for (size_t w = 0; status == PRG_OK && (warning = prg_graph_warning(graph, w)); w++)
        prg_warn(inputs->job, "%s: %s", graph->file.name, warning);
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
    for (size_t i = 0; i < inputs->count; i++)
        prg_graph_close(inputs->graphs[i].temporary);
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
    int order = strcmp(a->wiki, b->wiki);
    return order ? order : (a->given_index > b->given_index) - (a->given_index < b->given_index);
}

static prg_status check_pair(const prg_graph_inputs *inputs, const prg_graph_input *a,
                             const prg_graph_input *b, prg_error *err)
{
    if (!a->has_titles || !b->has_titles || !a->wiki[0] || !b->wiki[0])
        return PRG_OK;
    bool same_wiki = strcmp(a->wiki, b->wiki) == 0;
    if (inputs->key && same_wiki)
        prg_warn(inputs->job, "%s and %s are both of %s, which so counts twice", a->name, b->name,
                 a->wiki);
    if (inputs->key || same_wiki)
        return PRG_OK;
    return prg_fail(
        err, PRG_ERR_INPUT,
        "%s is from %s, but %s is from %s, and their titles do not match; join them with "
        "--key wikidata",
        a->name, a->wiki, b->name, b->wiki);
}

prg_status prg_graph_inputs_sort(prg_graph_inputs *inputs, prg_error *err)
{
    if (inputs->count > 0)
        qsort(inputs->graphs, inputs->count, sizeof *inputs->graphs, largest_first);
    for (size_t b = 1; b < inputs->count; b++)
        for (size_t a = 0; inputs->graphs[b].has_titles && a < b; a++)
            PRG_TRY(check_pair(inputs, &inputs->graphs[a], &inputs->graphs[b], err));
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

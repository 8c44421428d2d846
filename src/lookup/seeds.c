/* seeds.c: loading seeds. They decide the ranks, so a name that the graph lacks is an error. */
#include "lookup/matcher.h"
#include "lookup/near_names.h"
#include "lookup/weight_file.h"
#include "store/graph.h"

#include <inttypes.h>

#define NOT_FROM_FILE 0

static prg_status add_named_seed(prg_matcher *matcher, const char *text, prg_error *err)
{
    prg_list_entry entry = {.name = {text, strlen(text)}, .number = 1, .line = NOT_FROM_FILE};
    bool exists = false;
    if (entry.name.length <= PRG_MAX_NAME_BYTES)
        PRG_TRY(matcher->reader.exists(matcher, entry.name, &exists, err));
    if (exists)
        return matcher->reader.take(matcher, &entry, err);
    prg_status status = prg_fail_unknown_name(matcher->graph, matcher->names, entry.name, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "--seed: ");
    return status;
}

/* Fails if a name is not a node, or if the weights add up to 0. It blames the file,
 * since seeds from --seed have been checked already and each weigh 1. */
static prg_status check_file(const prg_matcher *matcher, const char *file_name, prg_error *err)
{
    if (matcher->unknown > 0) {
        prg_name name = {matcher->unknown_name, matcher->unknown_length};
        prg_status status = prg_fail_unknown_name(matcher->graph, matcher->names, name, err);
        if (status == PRG_ERR_INPUT)
            prg_error_prepend(err, "%s: line %" PRIu64 ": ", file_name, matcher->unknown_line);
        return status;
    }
    if (matcher->weights->total == 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the weights are all zero; give at least one seed a weight above 0",
                        file_name);
    return PRG_OK;
}

static prg_status match(prg_matcher *matcher, const char *const *names, size_t name_count,
                        const prg_weight_file *file, prg_error *err)
{
    for (size_t i = 0; i < name_count; i++)
        PRG_TRY(add_named_seed(matcher, names[i], err));
    if (file->source)
        PRG_TRY(prg_weight_file_read(file, "reading seeds", matcher->reader, err));
    PRG_TRY(prg_matcher_finish(matcher, PRG_REPEATS_ADD_UP, err));
    return file->source ? check_file(matcher, prg_source_name(file->source), err) : PRG_OK;
}

prg_status prg_seeds_load(prg_graph *graph, const char *const *names, size_t name_count,
                          const char *path, prg_node_weights **seeds, prg_error *err)
{
    *seeds = NULL;
    if (name_count == 0 && !path)
        return prg_fail(err, PRG_ERR_USAGE, "no seed is given; name a node, or a file of them");
    prg_weight_file file = {0};
    prg_matcher *matcher = NULL;
    prg_status status = path ? prg_weight_file_open(&file, graph->job, path, false, err) : PRG_OK;
    if (status == PRG_OK)
        status = prg_matcher_open(graph, file.source, "reading the seeds", &matcher, err);
    if (status == PRG_OK)
        status = match(matcher, names, name_count, &file, err);
    if (status == PRG_OK)
        *seeds = prg_matcher_take_weights(matcher);
    prg_matcher_close(matcher);
    prg_weight_file_close(&file);
    return status;
}

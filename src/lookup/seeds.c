/* seeds.c: loading seeds. They decide the ranks, so a name that the graph lacks is an error. */
#include "job/progress.h"
#include "lookup/matcher.h"
#include "lookup/near_names.h"
#include "store/graph.h"

#include <inttypes.h>
#include <math.h>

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

/* Fails if a name is not a node, or if the weights add up to 0 or overflow. It blames the file,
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
    if (!isfinite(matcher->weights->total))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the sum of the weights is out of range; scale them down", file_name);
    return PRG_OK;
}

static prg_status match(prg_matcher *matcher, const char *const *names, size_t name_count,
                        prg_source *source, prg_error *err)
{
    prg_job *job = matcher->graph->job;
    for (size_t i = 0; i < name_count; i++)
        PRG_TRY(add_named_seed(matcher, names[i], err));
    if (source) {
        prg_phase_begin(job, "reading seeds", PRG_UNIT_BYTES, prg_source_stored_bytes(source));
        PRG_TRY(prg_name_list_read(job, source, &matcher->reader, err));
    }
    PRG_TRY(prg_matcher_finish(matcher, PRG_REPEATS_ADD_UP, err));
    return source ? check_file(matcher, prg_source_name(source), err) : PRG_OK;
}

prg_status prg_seeds_load(prg_graph *graph, const char *const *names, size_t name_count,
                          const char *path, prg_node_weights **seeds, prg_error *err)
{
    *seeds = NULL;
    if (name_count == 0 && !path)
        return prg_fail(err, PRG_ERR_USAGE, "no seed is given; name a node, or a file of them");
    prg_source *source = NULL;
    if (path)
        PRG_TRY(prg_name_list_open(graph->job, &graph->job->budget, path, &source, err));

    prg_matcher *matcher;
    prg_status status = prg_matcher_open(graph, source, "reading the seeds", &matcher, err);
    if (status == PRG_OK)
        status = match(matcher, names, name_count, source, err);
    if (status == PRG_OK)
        *seeds = prg_matcher_take_weights(matcher);
    prg_matcher_close(matcher);
    prg_source_close(source);
    return status;
}

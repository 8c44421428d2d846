#include "fuzz/targets.h"

#include "job/job.h"
#include "support/reseal.h"

#include <prgraph/prgraph.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define FILE_BREAK "\n\f\n"
#define MOST_FILES 5
/* A short header may declare billions of nodes, which is no fault but takes minutes. */
#define MOST_WORK 200000

static prg_error failure;

static void require(bool holds, const char *claim)
{
    if (holds)
        return;
    (void)fprintf(stderr, "expected that %s; the last error was: %s\n", claim, failure.message);
    abort();
}

static bool accepted(prg_status status)
{
    require(status != PRG_ERR_IO, "no file fails");
    require(status == PRG_OK || (failure.status == status && failure.message[0]),
            "a refusal has its status and a message");
    return status == PRG_OK;
}

typedef struct {
    int fd;
    char path[32];
} memory_file;

static memory_file file_of(const void *data, size_t size)
{
    memory_file file = {.fd = memfd_create("fuzz", MFD_CLOEXEC)};
    require(file.fd >= 0 && write(file.fd, data, size) == (ssize_t)size, "a file can be made");
    (void)snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.fd);
    return file;
}

/* The reporter asks at most a few times a second, and at each new phase. While declared nodes are
 * added, only the temporary files grow. */
static void cancel_if_large(void *user, const prg_progress *progress)
{
    prg_job *job = user;
    uint64_t work = prg_max(progress->done, progress->unit == PRG_UNIT_BYTES ? 0 : progress->total);
    if (work > MOST_WORK || prg_job_spilled_bytes(job) > job->cap.memory_bytes)
        prg_job_cancel(job);
}

static prg_job *begin_job(void)
{
    prg_job_options options = {.size = sizeof options,
                               .memory_bytes = 32 * PRG_MIB,
                               .threads = 1,
                               .on_progress = cancel_if_large};
    prg_job *job;
    require(prg_job_create(&options, &job, &failure) == PRG_OK, "a job can be made");
    job->reporter.user = job;
    return job;
}

static void finish_job(prg_job *job)
{
    prg_spill_close(&job->spill);
    job->spill.directory = NULL;
    require(job->budget.used_bytes == 0, "all memory is given back");
    prg_job_destroy(job);
}

typedef struct {
    prg_status status;
    uint64_t identity;
} outcome;

static outcome convert(const char *const *paths, size_t count, prg_convert_options options,
                       size_t chunk_bytes)
{
    memory_file output = file_of("", 0);
    prg_job *job = begin_job();
    job->tuning.chunk_bytes = chunk_bytes;
    options.size = sizeof options;
    outcome result = {prg_convert(job, paths, count, output.path, &options, NULL, &failure), 0};
    if (accepted(result.status)) {
        prg_graph *graph;
        require(prg_graph_open(job, output.path, &graph, &failure) == PRG_OK, "the graph opens");
        prg_status status = prg_graph_verify(graph, &failure);
        require(status == PRG_OK || status == PRG_ERR_CANCELLED, "the graph verifies");
        prg_graph_info info = {.size = sizeof info};
        prg_graph_get_info(graph, &info);
        result.identity = info.identity;
        prg_graph_close(graph);
    }
    finish_job(job);
    close(output.fd);
    return result;
}

static bool fuzz_input(const char *format, const uint8_t *data, size_t size)
{
    memory_file files[MOST_FILES];
    const char *paths[MOST_FILES];
    size_t count = 0;
    for (const uint8_t *end = data + size; data; count++) {
        const uint8_t *cut = count + 1 < MOST_FILES ? memmem(data, (size_t)(end - data), FILE_BREAK,
                                                             strlen(FILE_BREAK))
                                                    : NULL;
        files[count] = file_of(data, (size_t)((cut ? cut + 1 : end) - data));
        paths[count] = files[count].path;
        data = cut ? cut + strlen(FILE_BREAK) : NULL;
    }

    /* The size stands in for options, so that a seed can be a plain file of its format. */
    prg_convert_options options = {.format = format, .weighted = size % 2};
    outcome whole = convert(paths, count, options, 0);
    if (whole.status != PRG_OK && options.weighted) {
        options.weighted = false;
        whole = convert(paths, count, options, 0);
    }
    if (whole.status == PRG_OK) {
        outcome cut = convert(paths, count, options, 8 + size / 16);
        require(cut.status == PRG_ERR_CANCELLED || cut.identity == whole.identity,
                "small chunks give the same graph");
    }
    for (size_t f = 0; f < count; f++)
        close(files[f].fd);
    return whole.status == PRG_OK;
}

static bool load_weights(const char *edges_path, const char *list_path)
{
    memory_file output = file_of("", 0);
    prg_job *job = begin_job();
    prg_graph *graph;
    require(prg_convert(job, &edges_path, 1, output.path, NULL, NULL, &failure) == PRG_OK &&
                prg_graph_open(job, output.path, &graph, &failure) == PRG_OK,
            "the edges convert");
    prg_node_weights *weights;
    bool loaded = accepted(prg_seeds_load(graph, NULL, 0, list_path, &weights, &failure));
    prg_node_weights_free(weights);
    loaded |= accepted(prg_start_load(graph, list_path, &weights, NULL, &failure));
    prg_node_weights_free(weights);
    prg_graph_close(graph);
    finish_job(job);
    close(output.fd);
    return loaded;
}

static bool fuzz_list(const uint8_t *data, size_t size)
{
    static const char text[] = "source,target\na,b\nb,7\nNew York,a\n";
    memory_file edges = file_of(text, strlen(text));
    memory_file list = file_of(data, size);
    const char *edges_path = edges.path;
    outcome added = convert(&edges_path, 1, (prg_convert_options){.nodes_path = list.path}, 0);
    const char *list_path = list.path;
    outcome labelled = convert(&edges_path, 1, (prg_convert_options){.labels = {&list_path, 1}}, 0);
    bool loaded = load_weights(edges.path, list.path);
    close(edges.fd);
    close(list.fd);
    return loaded || added.status == PRG_OK || labelled.status == PRG_OK;
}

static prg_status use_graph(prg_job *job, prg_graph *graph, prg_plan plan)
{
    prg_output *output;
    prg_ranks *ranks;
    PRG_TRY(prg_output_open(job, "/dev/null", &output, &failure));
    prg_rank_options options = {.size = sizeof options, .max_passes = 3, .plan = plan};
    prg_status status = prg_rank(graph, &options, &ranks, &failure);
    if (status == PRG_OK)
        status = prg_output_ranks(output, PRG_OUTPUT_JSON, ranks, PRG_ALL_NODES, &failure);
    prg_ranks_free(ranks);
    if (status == PRG_OK)
        status = prg_output_edges(output, graph, &failure);
    prg_output_discard(output);
    return status;
}

static bool fuzz_graph(const uint8_t *data, size_t size)
{
    uint8_t *sealed = malloc(size + 1);
    require(sealed, "there is memory");
    memcpy(sealed, data, size);
    reseal_graph(sealed, size, sealed);
    memory_file file = file_of(sealed, size);
    free(sealed);

    prg_job *job = begin_job();
    prg_graph *graph;
    bool sound = accepted(prg_graph_open(job, file.path, &graph, &failure));
    if (sound) {
        sound = accepted(prg_graph_verify(graph, &failure));
        for (prg_plan plan = PRG_PLAN_ROWS; plan <= PRG_PLAN_COLUMNS; plan++) {
            prg_status status = use_graph(job, graph, plan);
            require(accepted(status) || status == PRG_ERR_CANCELLED || !sound,
                    "a graph that verifies can be ranked and listed");
        }
    }
    prg_graph_close(graph);
    finish_job(job);

    const char *path = file.path;
    prg_status copied = convert(&path, 1, (prg_convert_options){.reverse = true}, 0).status;
    require(copied != PRG_ERR_CORRUPT || !sound, "a graph that verifies can be an input");
    (void)convert(&path, 1, (prg_convert_options){.key = "label"}, 0);
    close(file.fd);
    return sound;
}

bool fuzz_one(const char *target, const uint8_t *data, size_t size)
{
    failure = (prg_error){0};
    if (strcmp(target, "prg") == 0)
        return fuzz_graph(data, size);
    if (strcmp(target, "list") == 0)
        return fuzz_list(data, size);
    return fuzz_input(strcmp(target, "guess") == 0 ? NULL : target, data, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("PRGRAPH_FUZZ_TARGET");
    require(target, "PRGRAPH_FUZZ_TARGET is set");
    (void)fuzz_one(target, data, size);
    return 0;
}

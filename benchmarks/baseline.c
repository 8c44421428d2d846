/* baseline.c: the textbook in-memory PageRank, as a yardstick and a second opinion.
 *
 * Rows are pulled from a CSR matrix in double precision on all cores. The damping is 0.85,
 * duplicates are collapsed, self-loops kept and sinks spread evenly; the nodes are the ids that
 * occur. It shares no code with the engine, and its bound does not count rounding. */
#include <fcntl.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const char usage[] =
    "usage: baseline [-t TOLERANCE] EDGES.bin PASSES [RANKS.tsv]\n"
    "Ranks pairs of 32-bit ids (mkgraph -b), and prints its figures as JSON. With -t it stops\n"
    "before PASSES once the bound on the L1 error is within TOLERANCE.\n";

#define DAMPING 0.85
#define JUMP 0.15

/* The sources that link to v are sources[starts[v]] and on, in_degrees[v] of them. */
typedef struct {
    size_t ids;
    size_t nodes;
    size_t edges;
    size_t *starts;
    uint32_t *sources;
    uint32_t *in_degrees;
    uint32_t *out_degrees;
} matrix;

static _Noreturn void fail(const char *subject)
{
    perror(subject);
    exit(1);
}

static void *zeroed(size_t count, size_t item_bytes)
{
    void *array = calloc(count, item_bytes);
    if (!array)
        fail("baseline");
    return array;
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static int by_id(const void *a, const void *b)
{
    uint32_t x = *(const uint32_t *)a;
    uint32_t y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static int by_time(const void *a, const void *b)
{
    double x = *(const double *)a;
    double y = *(const double *)b;
    return (x > y) - (x < y);
}

static bool occurs(const matrix *graph, size_t id)
{
    return graph->in_degrees[id] || graph->out_degrees[id];
}

static const uint32_t *map_pairs(const char *path, size_t *count)
{
    struct stat status;
    int fd = open(path, O_RDONLY);
    if (fd < 0 || fstat(fd, &status) != 0)
        fail(path);
    *count = (size_t)status.st_size / (2 * sizeof(uint32_t));
    if (*count == 0 || (size_t)status.st_size % (2 * sizeof(uint32_t)) != 0) {
        (void)fprintf(stderr, "%s: this is not a file of pairs of 32-bit ids\n", path);
        exit(1);
    }
    const uint32_t *pairs = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_SHARED, fd, 0);
    if (pairs == MAP_FAILED)
        fail(path);
    (void)close(fd);
    return pairs;
}

static uint32_t sort_distinct(uint32_t *row, size_t length)
{
    qsort(row, length, sizeof *row, by_id);
    uint32_t kept = 0;
    for (size_t k = 0; k < length; k++)
        if (kept == 0 || row[k] != row[kept - 1])
            row[kept++] = row[k];
    return kept;
}

static matrix load(const char *path)
{
    size_t count;
    const uint32_t *pairs = map_pairs(path, &count);
    uint32_t largest_id = 0;
    for (size_t i = 0; i < 2 * count; i++)
        largest_id = pairs[i] > largest_id ? pairs[i] : largest_id;

    /* A counting sort. The counts stand two places up, so that filling leaves the starts. */
    size_t ids = (size_t)largest_id + 1;
    size_t *starts = zeroed(ids + 2, sizeof *starts);
    uint32_t *sources = zeroed(count, sizeof *sources);
    for (size_t i = 0; i < count; i++)
        starts[(size_t)pairs[2 * i + 1] + 2]++;
    for (size_t v = 0; v < ids; v++)
        starts[v + 2] += starts[v + 1];
    for (size_t i = 0; i < count; i++)
        sources[starts[(size_t)pairs[2 * i + 1] + 1]++] = pairs[2 * i];

    uint32_t *in_degrees = zeroed(ids, sizeof *in_degrees);
    uint32_t *out_degrees = zeroed(ids, sizeof *out_degrees);
#pragma omp parallel for schedule(dynamic, 4096)
    for (size_t v = 0; v < ids; v++)
        in_degrees[v] = sort_distinct(sources + starts[v], starts[v + 1] - starts[v]);
    for (size_t v = 0; v < ids; v++)
        for (size_t k = 0; k < in_degrees[v]; k++)
            out_degrees[sources[starts[v] + k]]++;

    matrix graph = {ids, 0, 0, starts, sources, in_degrees, out_degrees};
    for (size_t v = 0; v < ids; v++) {
        graph.nodes += occurs(&graph, v);
        graph.edges += in_degrees[v];
    }
    return graph;
}

/* One step of the power iteration. Returns the L1 change. */
static double step(const matrix *graph, double *ranks, double *shares)
{
    double sink_rank = 0;
#pragma omp parallel for reduction(+ : sink_rank)
    for (size_t v = 0; v < graph->ids; v++) {
        if (graph->out_degrees[v])
            shares[v] = ranks[v] / graph->out_degrees[v];
        else
            sink_rank += ranks[v];
    }

    double jump = (DAMPING * sink_rank + JUMP) / (double)graph->nodes;
    double change = 0;
#pragma omp parallel for schedule(dynamic, 16384) reduction(+ : change)
    for (size_t v = 0; v < graph->ids; v++) {
        if (!occurs(graph, v))
            continue;
        const uint32_t *row = graph->sources + graph->starts[v];
        double sum = 0;
        for (size_t k = 0; k < graph->in_degrees[v]; k++)
            sum += shares[row[k]];
        double rank = DAMPING * sum + jump;
        change += fabs(rank - ranks[v]);
        ranks[v] = rank;
    }
    return change;
}

typedef struct {
    size_t passes;
    double seconds_per_pass; /* the median */
    double error_bound;
} outcome;

static outcome solve(const matrix *graph, size_t max_passes, double tolerance, double *ranks)
{
    double *shares = zeroed(graph->ids, sizeof *shares);
    double *times = zeroed(max_passes, sizeof *times);
    for (size_t v = 0; v < graph->ids; v++)
        ranks[v] = occurs(graph, v) ? 1 / (double)graph->nodes : 0;

    outcome result = {0};
    do {
        double began = seconds();
        result.error_bound = step(graph, ranks, shares) * DAMPING / JUMP;
        times[result.passes++] = seconds() - began;
    } while (result.passes < max_passes && result.error_bound > tolerance);

    qsort(times, result.passes, sizeof *times, by_time);
    result.seconds_per_pass = times[result.passes / 2];
    free(times);
    free(shares);
    return result;
}

static void write_ranks(const matrix *graph, const double *ranks, const char *path)
{
    FILE *file = fopen(path, "w");
    if (!file)
        fail(path);
    for (size_t v = 0; v < graph->ids; v++)
        if (occurs(graph, v) && fprintf(file, "%zu\t%.17g\n", v, ranks[v]) < 0)
            fail(path);
    if (fclose(file) != 0)
        fail(path);
}

static _Noreturn void refuse(void)
{
    (void)fputs(usage, stderr);
    exit(2);
}

static double parse_number(const char *text, double least, double most)
{
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end != '\0' || !(value >= least && value <= most))
        refuse();
    return value;
}

int main(int argc, char **argv)
{
    double tolerance = -1; /* never reached */
    if (argc > 2 && strcmp(argv[1], "-t") == 0) {
        tolerance = parse_number(argv[2], 0, 2);
        argc -= 2;
        argv += 2;
    }
    if (argc != 3 && argc != 4)
        refuse();
    size_t max_passes = (size_t)parse_number(argv[2], 1, 1e6);

    double began = seconds();
    matrix graph = load(argv[1]);
    double loaded = seconds();
    double *ranks = zeroed(graph.ids, sizeof *ranks);
    outcome result = solve(&graph, max_passes, tolerance, ranks);
    printf("{\"nodes\": %zu, \"edges\": %zu, \"load_seconds\": %.6f, \"solve_seconds\": %.6f, "
           "\"passes\": %zu, \"seconds_per_pass\": %.6g, \"error_bound\": %.17g}\n",
           graph.nodes, graph.edges, loaded - began, seconds() - loaded, result.passes,
           result.seconds_per_pass, result.error_bound);
    if (argc == 4)
        write_ranks(&graph, ranks, argv[3]);

    free(ranks);
    free(graph.starts);
    free(graph.sources);
    free(graph.in_degrees);
    free(graph.out_degrees);
    return fflush(stdout) != 0;
}

#include "input/recorder.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    prg_consumer consumer;
    pthread_mutex_t lock;
    char **items;
    size_t count;
    size_t numbered;
} recorder;

static void print_label(FILE *out, prg_labels labels, size_t index)
{
    if (labels.numbers)
        (void)fprintf(out, "%" PRIu64, labels.numbers[index]);
    else
        (void)fwrite(labels.names[index].bytes, 1, labels.names[index].length, out);
}

static void make_room(recorder *r, size_t more)
{
    char **items = realloc(r->items, (r->count + more) * sizeof *items);
    if (!items)
        abort();
    r->items = items;
}

static prg_status add_edges(prg_consumer *consumer, unsigned lane, const prg_edge_batch *edges,
                            prg_error *error)
{
    (void)lane;
    (void)error;
    recorder *r = (recorder *)consumer;
    pthread_mutex_lock(&r->lock);
    make_room(r, edges->count);
    for (size_t i = 0; i < edges->count; i++) {
        size_t length;
        FILE *out = open_memstream(&r->items[r->count++], &length);
        print_label(out, edges->ends, 2 * i);
        (void)fputc(edges->symmetric ? '=' : '>', out);
        print_label(out, edges->ends, 2 * i + 1);
        if (edges->weights)
            (void)fprintf(out, ":%.15g", edges->weights[i]);
        (void)fclose(out);
    }
    r->numbered += edges->ends.numbers ? edges->count : 0;
    pthread_mutex_unlock(&r->lock);
    return PRG_OK;
}

static prg_status add_nodes(prg_consumer *consumer, unsigned lane, prg_labels nodes, size_t count,
                            prg_error *error)
{
    (void)lane;
    (void)error;
    recorder *r = (recorder *)consumer;
    pthread_mutex_lock(&r->lock);
    make_room(r, count);
    for (size_t i = 0; i < count; i++) {
        size_t length;
        FILE *out = open_memstream(&r->items[r->count++], &length);
        print_label(out, nodes, i);
        (void)fclose(out);
    }
    pthread_mutex_unlock(&r->lock);
    return PRG_OK;
}

static int compare_items(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *join_items(recorder *r)
{
    size_t bytes = 1;
    for (size_t i = 0; i < r->count; i++)
        bytes += strlen(r->items[i]) + 1;
    if (r->count > 0)
        qsort(r->items, r->count, sizeof *r->items, compare_items);
    char *text = test_alloc(bytes);
    char *at = text;
    *at = '\0';
    for (size_t i = 0; i < r->count; i++) {
        at = stpcpy(stpcpy(at, i > 0 ? " " : ""), r->items[i]);
        free(r->items[i]);
    }
    free(r->items);
    return text;
}

/* Reads with all memory that the input did not ask for charged elsewhere. */
static prg_status read_within_least(prg_job *job, prg_input *input, prg_consumer *consumer)
{
    uint64_t least = prg_input_get_needs(input).least_bytes;
    PRG_TRY(prg_require_memory(&job->budget, least, "reading", &err));
    uint64_t withheld = prg_budget_left(&job->budget) - least;
    PRG_TRY(prg_charge(&job->budget, withheld, &err));
    prg_status status = prg_input_read(input, consumer, &err);
    prg_refund(&job->budget, withheld);
    return status;
}

prg_status record(prg_job *job, const char *const *paths, size_t path_count,
                  const prg_convert_options *options, recording *out)
{
    static const prg_convert_options defaults = {.size = sizeof defaults};
    *out = (recording){0};
    prg_input *input;
    PRG_TRY(prg_input_open(job, &job->budget, paths, path_count, options ? options : &defaults,
                           &input, &err));
    recorder r = {.consumer = {.add_edges = add_edges, .add_nodes = add_nodes},
                  .lock = PTHREAD_MUTEX_INITIALIZER};
    prg_status status = read_within_least(job, input, &r.consumer);
    *out = (recording){join_items(&r), r.numbered, prg_input_get_needs(input)};
    prg_input_close(input);
    return status;
}

prg_status record_file(prg_job *job, const char *path, const prg_convert_options *options,
                       recording *out)
{
    return record(job, &path, 1, options, out);
}

static char *outcome_with(const char *path, const prg_convert_options *options, unsigned threads,
                          size_t chunk_bytes)
{
    prg_job *job = test_job(64, threads);
    job->tuning.chunk_bytes = chunk_bytes;
    recording result;
    prg_status status = record_file(job, path, options, &result);
    end_job(job);
    if (status == PRG_OK)
        return result.graph;
    return test_format("%s: %s", status == PRG_ERR_INPUT ? "bad input" : "failure", err.message);
}

char *outcome_of_file(const char *path, const prg_convert_options *options)
{
    size_t bytes;
    char *text = read_file(path, &bytes);
    char *whole = outcome_with(path, options, 1, 0);
    char *in_pieces = outcome_with(path, options, 3, 1 + bytes / 50);
    cr_assert(strcmp(whole, in_pieces) == 0, "whole: %.300s\nin pieces: %.300s\nof: %.300s", whole,
              in_pieces, text);
    return whole;
}

char *outcome_of(const char *file_name, const char *text, const prg_convert_options *options)
{
    write_text(file_name, text);
    return outcome_of_file(file_name, options);
}

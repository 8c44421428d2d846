/* A consumer that writes down what a reader finds, as text that a test can compare. */
#ifndef TESTS_INPUT_RECORDER_H
#define TESTS_INPUT_RECORDER_H

#include "support/support.h"

#include "input/input.h"

typedef struct {
    /* Sorted, with spaces between: "a>b", "a>b:0.5" with a weight, "a=b" both ways, "a" a node. */
    char *graph;
    size_t numbered; /* the edges that came as numbers */
    prg_input_needs needs;
} recording;

/* Opens and reads within the least memory that the input asks for. options may be NULL. */
prg_status record(prg_job *job, const char *const *paths, size_t path_count,
                  const prg_convert_options *options, recording *out);
prg_status record_file(prg_job *job, const char *path, const prg_convert_options *options,
                       recording *out);

/* Saves the text under that name, and reads it with large chunks and with tiny ones on several
 * threads. The result is the graph, or else the message after "bad input: " or "failure: ". */
char *outcome_of(const char *file_name, const char *text, const prg_convert_options *options);
char *outcome_of_file(const char *path, const prg_convert_options *options);

#define WITH(...) (&(prg_convert_options){.size = sizeof(prg_convert_options), __VA_ARGS__})

#define ASSERT_READS(file_name, text, options, expected)                                           \
    do {                                                                                           \
        char *outcome_ = outcome_of(file_name, text, options);                                     \
        cr_expect(strcmp(outcome_, expected) == 0, "got: %s\nnot: %s", outcome_, expected);        \
    } while (0)

/* As bad input, with a message that holds both parts. */
#define ASSERT_REFUSED(file_name, text, options, part, other_part)                                 \
    do {                                                                                           \
        char *outcome_ = outcome_of(file_name, text, options);                                     \
        cr_expect(strncmp(outcome_, "bad input: ", 11) == 0 && strstr(outcome_, part) &&           \
                      strstr(outcome_, other_part),                                                \
                  "got: %s\nnot: %s ... %s", outcome_, part, other_part);                          \
    } while (0)

#endif

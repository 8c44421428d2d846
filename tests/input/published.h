/* Ranking a public file through the public API, to compare with answers from elsewhere. */
#ifndef TESTS_INPUT_PUBLISHED_H
#define TESTS_INPUT_PUBLISHED_H

#include "support/support.h"

typedef struct {
    const char *file;
    prg_convert_options convert;
    prg_rank_options rank; /* without iterations, it runs until the bound is 1e-12 */
} recipe;

typedef struct {
    char *name;
    double score;
} scored;

typedef struct {
    const char *file;
    prg_graph_info info;
    size_t count;
    scored *best_first;
    scored *by_name;
} ranking;

ranking rank_public(recipe how);
/* Fails the test if there is no such node. */
double score_of(const ranking *ranks, const char *name);

#endif

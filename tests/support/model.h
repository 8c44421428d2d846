/* Random graphs, and a plain solver that shares no code with the engine. */
#ifndef TESTS_MODEL_H
#define TESTS_MODEL_H

#include "support/support.h"

typedef struct {
    uint32_t source;
    uint32_t destination;
    double weight;
} model_edge;

typedef enum {
    NAMES_DENSE,    /* integers with a few gaps */
    NAMES_SPARSE,   /* integers of up to 64 bits */
    NAMES_NUMERALS, /* negative, with leading zeros, or longer than 64 bits */
    NAMES_TEXT,
    NAMES_LATE_TEXT, /* integers, but for a node that only the last line has */
    NAME_STYLES
} name_style;

/* Every node is at an end of some edge. Edges may repeat. */
typedef struct {
    uint32_t nodes;
    size_t edge_count;
    model_edge *edges;
    char **names;
} model_graph;

/* Shapes vary with the seed: hubs, chains, closed rings, sinks, self-loops, weights of zero. */
model_graph random_graph(uint64_t *random, uint32_t most_nodes, name_style style);
/* Always the same one, of a few dozen nodes and a few hundred edges. */
model_graph sample_graph(name_style style);
/* Gives the edges weights that are counts: mostly 1, with a tail whose end varies with the seed. */
void draw_whole_weights(model_graph *graph, uint64_t *random);
/* Lines of a source, a destination and, if asked for, a weight. */
void write_edge_list(const model_graph *graph, bool weights, const char *path);
/* The same, for options that vary with the seed, which it returns. */
prg_convert_options write_with_random_options(const model_graph *graph, uint64_t *random,
                                              const char *path);
uint32_t model_node_named(const model_graph *graph, prg_name name);

/* For qsort: by source and then destination. */
int model_edge_order(const void *a, const void *b);
/* The distinct edges that the options make of the graph, in that order. */
model_graph apply_options(const model_graph *graph, const prg_convert_options *options);

typedef struct {
    double damping;
    prg_sink_rule sinks;
    const double *jump; /* weights by node; NULL for all alike */
    bool ignore_weights;
    uint32_t steps; /* 0 to go on until nothing changes that a double could hold */
} model_problem;

/* Power iteration in long double. The edges must be distinct. */
long double *model_ranks(const model_graph *graph, model_problem problem);

/* Shrinks the internal sizes that leave the result as it is, to values that vary with the seed. */
void shrink_working_sizes(prg_job *job, uint64_t *random);

#endif

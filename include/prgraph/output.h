/* Reading ranks back, and writing ranks and graphs out. docs/usage.md gives the formats.
 *
 * Ranks come best first. Equal scores go by name: bytewise, or by value if all names are
 * integers. Every call keeps within the job's budget, however large the graph. */
#ifndef PRGRAPH_OUTPUT_H
#define PRGRAPH_OUTPUT_H

#include <prgraph/rank.h>

/* Reading ranks */

typedef struct {
    prg_name name;
    double score;
    uint64_t place; /* from 1 */
} prg_ranked_node;

/* The node and its name are valid until it returns. It must not call into the job, other than to
 * cancel it or to write to a prg_output. Return false to stop early. */
typedef bool prg_ranked_node_fn(void *user, const prg_ranked_node *node);

#define PRG_ALL_NODES UINT64_MAX

/* Visits the best `limit` nodes, on the calling thread. */
PRG_API prg_status prg_ranks_each(prg_ranks *ranks, uint64_t limit, prg_ranked_node_fn *visit,
                                  void *user, prg_error *err);

/* Fills found[i] for names[i], to which its name then points. It may be an alias, whose node's
 * own name prg_find_value gives. One that the graph lacks is PRG_ERR_INPUT, and the message
 * suggests near ones. */
PRG_API prg_status prg_ranks_find(prg_ranks *ranks, const char *const *names, size_t count,
                                  prg_ranked_node *found, prg_error *err);
/* Fails as prg_ranks_find would, but can be called before the long work. */
PRG_API prg_status prg_graph_check_names(prg_graph *graph, const char *const *names, size_t count,
                                         prg_error *err);
/* Removes the names that the graph lacks from the array, lowers *count, and gives a notice. */
PRG_API prg_status prg_graph_skip_unknown_names(prg_graph *graph, const char **names, size_t *count,
                                                prg_error *err);

/* Looks up the fields of single nodes, on one thread. Callbacks that visit nodes may use it. */
typedef struct prg_value_finder prg_value_finder;

/* The caller owns *finder, and closes it before the graph. */
PRG_API prg_status prg_value_finder_open(prg_graph *graph, prg_value_finder **finder,
                                         prg_error *err);
/* Accepts NULL. */
PRG_API void prg_value_finder_close(prg_value_finder *finder);
/* `node` is a name or an alias, and `field` is "name" or one of the graph's. *value is valid until
 * the next call. It is empty if there is no such node, field or value. */
PRG_API prg_status prg_find_value(prg_value_finder *finder, prg_name node, const char *field,
                                  prg_name *value, prg_error *err);

/* Counts the leading places that the true ranks are proven to share: each of them leads the
 * next by more than the error bound. A tie ends the count. */
PRG_API prg_status prg_ranks_count_proven(prg_ranks *ranks, uint64_t *places, prg_error *err);

/* Places that may be in any order among themselves. Return false to stop early. */
typedef bool prg_unresolved_fn(void *user, uint64_t first_place, uint64_t last_place);

/* Visits such groups among the best `limit` places and the one after them, best first. */
PRG_API prg_status prg_ranks_each_unresolved(prg_ranks *ranks, uint64_t limit,
                                             prg_unresolved_fn *visit, void *user, prg_error *err);

typedef struct {
    prg_name name;
    double score;
    double earlier_score; /* 0 if it is new */
    bool is_new;
} prg_mover;

/* Under the same rules as a prg_ranked_node_fn. */
typedef void prg_mover_fn(void *user, const prg_mover *mover);

#define PRG_MAX_MOVERS 1000

/* Visits up to `limit` nodes that gained the most score, and then as many that lost the most.
 * The earlier scores are scaled to the total that their nodes hold now. Any change counts, however
 * small or widely shared; prg_ranks_compare leaves such changes out. */
PRG_API prg_status prg_ranks_each_mover(prg_ranks *ranks, prg_node_weights *earlier, size_t limit,
                                        prg_mover_fn *visit, void *user, prg_error *err);

#define PRG_HISTOGRAM_BINS 40

typedef struct {
    uint64_t zeros;
    double lowest; /* of the scores above 0; both are 0 if there is none */
    double highest;
    uint64_t counts[PRG_HISTOGRAM_BINS]; /* in equal steps of the logarithm between the two */
} prg_histogram;

PRG_API prg_status prg_ranks_histogram(prg_ranks *ranks, prg_histogram *histogram, prg_error *err);

/* Comparing with an earlier ranking */

typedef enum {
    PRG_CHANGE_UP,
    PRG_CHANGE_DOWN,
    PRG_CHANGE_CAME, /* the baseline lacks it */
    PRG_CHANGE_WENT  /* the graph lacks it */
} prg_change_kind;

/* Nodes whose scores agree to a billionth are tied, and share the best of their places: 1, 2, 2, 4.
 * For a ranking that lacks the node, the score, the place and the ties are all 0. */
typedef struct {
    size_t size; /* set by the library: later members are there only if it covers them */
    prg_change_kind kind;
    prg_name name;
    double score;
    uint64_t place;       /* from 1 */
    uint64_t ties;        /* how many other nodes share the place */
    double earlier_score; /* as the baseline's file has it */
    uint64_t earlier_place;
    uint64_t earlier_ties;
    double factor; /* score / (earlier_score * drift), perhaps infinite; 0 if it came or went */
} prg_change;

/* Under the same rules as a prg_ranked_node_fn. */
typedef void prg_change_fn(void *user, const prg_change *change);

typedef struct {
    size_t size;
    size_t limit;         /* nodes to visit of each kind; default 10, at most PRG_MAX_MOVERS */
    double least_change;  /* a factor within this of 1 is no change; default 0.05 */
    double earlier_error; /* the baseline's error bound, unscaled; default 1e-6 */
} prg_compare_options;

typedef struct {
    size_t size;
    uint64_t up; /* the nodes of each kind, whatever the limit */
    uint64_t down;
    uint64_t came;
    uint64_t went;
    /* The typical score / earlier_score, from dilution and from the two scales. It is a median,
     * weighted by score. NaN if the baseline gives no start. */
    double drift;
    double least_change; /* in force */
    double noise;        /* the two error bounds, scaled: a gain or loss within this is no change */
} prg_compare_summary;

/* Visits each kind in turn: the nodes that gained the most score beyond the drift, those that lost
 * the most, the best that came, and the best that went. If all scores changed alike, no node went
 * up or down. options, visit and summary may be NULL. */
PRG_API prg_status prg_ranks_compare(prg_ranks *ranks, prg_baseline *baseline,
                                     const prg_compare_options *options, prg_change_fn *visit,
                                     void *user, prg_compare_summary *summary, prg_error *err);

/* Output files */

/* A file that appears whole or not at all. "-" (standard output), a pipe or a device is written
 * in place. No control code in a name is ever written to a terminal. */
typedef struct prg_output prg_output;

/* Fails with PRG_ERR_USAGE if an output is also an input or another output, under whatever name.
 * Paths that are NULL are skipped. */
PRG_API prg_status prg_check_outputs(const char *const *outputs, size_t output_count,
                                     const char *const *inputs, size_t input_count, prg_error *err);
/* Fails with PRG_ERR_USAGE if checkpoints in `directory` would replace or remove one of these
 * files, under whatever name. A directory or a path that is NULL is skipped. */
PRG_API prg_status prg_check_checkpoint_dir(const char *directory, const char *const *outputs,
                                            size_t output_count, const char *const *inputs,
                                            size_t input_count, prg_error *err);

/* Gives a notice if ranking this graph will plainly fill a disk. Either path may be NULL. */
PRG_API void prg_warn_of_small_disk(prg_graph *graph, const char *ranks_path,
                                    const char *checkpoint_dir);

/* Fails now if path cannot be written, so call it before the long work. The caller owns *output
 * until commit or discard. After a call that writes to it has failed, discard it. */
PRG_API prg_status prg_output_open(prg_job *job, const char *path, prg_output **output,
                                   prg_error *err);

typedef enum { PRG_UNCOMPRESSED, PRG_GZIP, PRG_ZSTD } prg_compression;

/* The one that a path asks for by ending in .gz or .zst. */
PRG_API prg_compression prg_compression_of(const char *path);
/* Like prg_output_open, but all that is written gets compressed: ranks on all of the job's threads,
 * and to the same bytes for any threads and budget. */
PRG_API prg_status prg_output_open_compressed(prg_job *job, const char *path,
                                              prg_compression compression, prg_output **output,
                                              prg_error *err);

/* Publishes the file under its name. Frees the output, even on failure. */
PRG_API prg_status prg_output_commit(prg_output *output, prg_error *err);
/* Frees it, and leaves what stood under its name as it was. Accepts NULL. */
PRG_API void prg_output_discard(prg_output *output);

typedef enum {
    PRG_OUTPUT_TSV,        /* name, tab, score */
    PRG_OUTPUT_CSV,        /* the same under a header, safe to open in a spreadsheet */
    PRG_OUTPUT_JSON,       /* an array of objects */
    PRG_OUTPUT_RANKMANIAC, /* "FinalRank:", score, tab, name */
    PRG_OUTPUT_JSONL       /* an object a line */
} prg_output_format;

/* Their names, for index 0, 1, ...; NULL past the last. */
PRG_API const char *prg_output_format_name(size_t index);

/* Writes the best `limit` nodes, on all of the job's threads. Scores read back exactly. */
PRG_API prg_status prg_output_ranks(prg_output *output, prg_output_format format, prg_ranks *ranks,
                                    uint64_t limit, prg_error *err);
/* Writes the given nodes, each with its place as a last field. */
PRG_API prg_status prg_output_places(prg_output *output, prg_output_format format,
                                     const prg_ranked_node *nodes, size_t count, prg_error *err);

/* Tables: ranks with columns of your choice */

typedef struct {
    size_t size;
    prg_output_format format;
    /* The columns: "name", "score", "place", "in_degree", "out_degree", "importance", and the
     * graph's fields. Default: name, score, and label if the graph has that field. A TSV has a
     * header unless they are name and score. PRG_OUTPUT_RANKMANIAC takes none. */
    const char *const *fields;
    size_t field_count;
    /* TSV quotes only text with a tab or a line end, and CSV puts no ' before a formula. */
    bool raw_names;
    /* Rows for these nodes alone (prg_node_list_load). Places stay those in the whole graph. */
    prg_node_weights *only;
} prg_table_options;

/* Fails as prg_table_open would for bad options, but can be called before the long work. */
PRG_API prg_status prg_graph_check_table(prg_graph *graph, const prg_table_options *options,
                                         prg_error *err);

/* It keeps what is costly to find, such as in-degrees, so that it can be written more than once.
 * All members of a team make the same calls on it. */
typedef struct prg_table prg_table;

/* options may be NULL, and need not outlast the call. The caller owns *table, and closes it before
 * freeing the ranks. */
PRG_API prg_status prg_table_open(prg_ranks *ranks, const prg_table_options *options,
                                  prg_table **table, prg_error *err);
/* Accepts NULL. */
PRG_API void prg_table_close(prg_table *table);

typedef enum { PRG_ROWS_BY_SCORE, PRG_ROWS_BY_NAME } prg_row_order;

/* Writes the first `limit` rows in that order, on all of the job's threads. */
PRG_API prg_status prg_output_table(prg_output *output, prg_table *table, prg_row_order order,
                                    uint64_t limit, prg_error *err);
/* Writes a row for each of these names or aliases, whatever the table's `only`. The default columns
 * are followed by the place. Fails as prg_ranks_find does. */
PRG_API prg_status prg_output_named_rows(prg_output *output, prg_table *table,
                                         const char *const *names, size_t count, prg_error *err);

/* Listings, and other documents */

/* These write TSV, in the order of the names: a name a line, or the source, the destination and,
 * if the graph has them, the weight. Weights read back exactly. */
PRG_API prg_status prg_output_nodes(prg_output *output, prg_graph *graph, prg_error *err);
PRG_API prg_status prg_output_edges(prg_output *output, prg_graph *graph, prg_error *err);
/* Writes TSV of each alias and its node's name, ordered bytewise by alias, and then by node. */
PRG_API prg_status prg_output_aliases(prg_output *output, prg_graph *graph, prg_error *err);

/* For documents of your own: text as it is, and text escaped as a name is in that format, which
 * for JSON makes it a string. */
PRG_API prg_status prg_output_text(prg_output *output, const char *text, prg_error *err);
PRG_API prg_status prg_output_escaped(prg_output *output, prg_output_format format,
                                      const char *text, prg_error *err);

#endif

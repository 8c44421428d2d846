/* From input files to a graph file. */
#ifndef PRGRAPH_CONVERT_H
#define PRGRAPH_CONVERT_H

#include <prgraph/graph.h>
#include <prgraph/job.h>

typedef enum { PRG_HEADER_GUESS, PRG_HEADER_YES, PRG_HEADER_NO } prg_header_rule;

typedef enum {
    PRG_DUPLICATES_DEFAULT,  /* sum when weighted, else collapse */
    PRG_DUPLICATES_COLLAPSE, /* one edge; of several weights the largest */
    PRG_DUPLICATES_SUM       /* add the weights; without weights, count the repeats */
} prg_duplicate_rule;

typedef enum {
    PRG_SELF_LOOPS_DEFAULT, /* drop for Wikipedia, else keep */
    PRG_SELF_LOOPS_KEEP,
    PRG_SELF_LOOPS_DROP
} prg_self_loop_rule;

/* How the edges are laid out in the file. Names, listings and ties go by name in either case. */
typedef enum {
    PRG_ORDER_NAMES,
    /* Slower to convert, and needs 8 bytes of memory for each node; smaller, and faster to rank.
     * Where it would not be smaller, name order is kept, with a notice. */
    PRG_ORDER_COMMUNITIES
} prg_node_order;

/* Files, and directories that stand for the files below them. */
typedef struct {
    const char *const *paths;
    size_t count;
} prg_path_list;

typedef struct {
    size_t size;
    const char *format;  /* a name from prg_input_format_name; default: from the content */
    const char *columns; /* "SRC,DST[,WEIGHT]": numbers from 1, or header names */
    char delimiter;      /* default: guessed */
    prg_header_rule header;
    bool weighted;
    bool undirected; /* mirror each edge */
    prg_duplicate_rule duplicates;
    prg_self_loop_rule self_loops;
    const char *nodes_path; /* more nodes, one name a line */
    bool fill_ids;          /* more nodes: every integer from 0 to the largest id */
    /* Do nothing if the graph file is sound, and was made from the same files (path, size and time
     * of change) with the same options. A pipe always counts as changed. */
    bool if_changed;
    prg_node_order order;

    prg_path_list node_lists; /* like nodes_path, and beside it */
    prg_path_list labels;     /* rows of a name, its label and, under a header, further fields */
    prg_path_list removals;   /* edges to leave out, whatever input has them */
    const char *namespaces;   /* of a wiki, such as "0,14"; default "0" */
    const char *key;          /* a field to name the nodes by; those that share a value merge */
    bool reverse;             /* turn each edge round */
} prg_convert_options;

/* A figure that says what became of the input, such as "duplicate_edges". */
typedef struct {
    const char *key; /* a constant string in snake_case */
    uint64_t value;
} prg_count;

#define PRG_MAX_COUNTS 32

typedef struct {
    size_t size;
    uint64_t nodes;
    uint64_t edges;
    uint64_t sinks;
    uint64_t block_bytes; /* the edges alone */
    uint64_t file_bytes;
    size_t counts_used;
    prg_count counts[PRG_MAX_COUNTS];
    bool skipped;  /* by if_changed; no input was read, so there are no `counts` */
    char wiki[64]; /* of a dump, such as "enwiki"; empty if unknown */
    char date[16]; /* likewise, such as "2024-05-01" */
} prg_convert_summary;

/* Reads the inputs once each ("-" is standard input) and writes graph_path, which appears whole
 * or not at all. Its bytes depend on neither the budget nor the threads, but do hold a fingerprint
 * of the input files and the options, and any warnings about them. options and summary may be NULL.
 */
PRG_API prg_status prg_convert(prg_job *job, const char *const *inputs, size_t input_count,
                               const char *graph_path, const prg_convert_options *options,
                               prg_convert_summary *summary, prg_error *err);

/* The names of the input formats, for index 0, 1, ...; NULL past the last. */
PRG_API const char *prg_input_format_name(size_t index);

#endif

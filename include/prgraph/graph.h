/* An open graph file. */
#ifndef PRGRAPH_GRAPH_H
#define PRGRAPH_GRAPH_H

#include <prgraph/job.h>

typedef struct prg_graph prg_graph;

typedef struct {
    size_t size;
    uint32_t format_version;
    uint64_t nodes;
    uint64_t edges;
    uint64_t sinks;
    uint64_t self_loops;
    uint64_t columns;
    uint64_t blocks;
    uint64_t block_bytes; /* the edges alone */
    uint64_t file_bytes;
    uint64_t identity; /* a hash of the whole file */
    bool weighted;
    bool integer_names;
    bool reordered;   /* its edges are laid out by communities, and not by name */
    uint64_t aliases; /* other texts that lead to its nodes, such as a wiki's redirects */
} prg_graph_info;

/* Limits on what is stored about a node beside its name. A wiki's `title` and `url` are made from
 * the name, and come on top. */
#define PRG_MAX_STORED_FIELDS 30
#define PRG_MAX_FIELD_NAME_BYTES 64
#define PRG_MAX_VALUE_BYTES 16384 /* for all of one node's values together */
#define PRG_MAX_FIELDS (PRG_MAX_STORED_FIELDS + 2)

typedef enum {
    PRG_FIELD_TEXT,
    PRG_FIELD_INTEGER /* up to 15 digits, perhaps after a minus sign, without leading zeros */
} prg_field_type;

/* Something that the graph knows about its nodes, such as "label" or "page_id". A node's value is
 * text like a name, even for an integer, and is empty if it is missing. */
typedef struct {
    const char *name;
    prg_field_type type;
} prg_node_field;

/* Where the graph came from, such as "wiki" and "enwiki". */
typedef struct {
    const char *key;
    const char *value;
} prg_property;

/* Checks the file's frame; the rest is checked as it is read. The caller owns *graph. */
PRG_API prg_status prg_graph_open(prg_job *job, const char *path, prg_graph **graph,
                                  prg_error *err);
/* Accepts NULL. */
PRG_API void prg_graph_close(prg_graph *graph);

PRG_API void prg_graph_get_info(const prg_graph *graph, prg_graph_info *info);
/* For index 0, 1, ...; NULL past the last. Valid until the graph is closed. */
PRG_API const prg_property *prg_graph_property(const prg_graph *graph, size_t index);
/* Likewise. */
PRG_API const prg_node_field *prg_graph_field(const prg_graph *graph, size_t index);
/* The notices of its conversion that cast doubt on the graph, such as signs of a cut input. For
 * index 0, 1, ...; NULL past the last. Valid until the graph is closed. */
PRG_API const char *prg_graph_warning(const prg_graph *graph, size_t index);

/* Checks every byte against its checksum, and the parts against each other. */
PRG_API prg_status prg_graph_verify(prg_graph *graph, prg_error *err);

#endif

/* PageRank with a proven error bound. docs/definitions.md gives the equation. */
#ifndef PRGRAPH_RANK_H
#define PRGRAPH_RANK_H

#include <prgraph/graph.h>
#include <prgraph/node_weights.h>

typedef struct prg_ranks prg_ranks;

typedef enum {
    PRG_PLAN_AUTO,   /* whichever moves fewer bytes */
    PRG_PLAN_ROWS,   /* sum one band of rows at a time in memory */
    PRG_PLAN_COLUMNS /* spill runs of partial sums, and merge them */
} prg_plan;

/* Where the rank of a node without out-links goes. */
typedef enum {
    PRG_SINKS_JUMP,    /* where the random jump goes */
    PRG_SINKS_UNIFORM, /* to all nodes alike */
    PRG_SINKS_SELF,    /* it stays */
    PRG_SINKS_OTHERS,  /* to all other nodes alike */
    PRG_SINKS_DROP     /* it is lost, and scores sum to less than 1 */
} prg_sink_rule;

typedef struct {
    size_t size;
    const double *damping; /* from 0 to below 1; default 0.85. A pointer, since 0 is a value */
    double tolerance;      /* on the L1 distance to the true ranks; default 1e-6 */
    uint32_t max_passes;   /* default: enough for the damping and the tolerance */
    uint32_t iterations;   /* if set, exactly so many plain power steps, whatever the bound */
    prg_plan plan;
    prg_sink_rule sinks;
    prg_node_weights *seeds; /* where the jump goes; default: to every node alike */
    bool scale_by_nodes;     /* multiply every score by the node count */
    bool ignore_weights;
    uint64_t stop_top; /* if set, stop sooner if the order of so many places is proven sooner */
    prg_node_weights *start; /* scores to begin from, at any scale; they may leave nodes out */

    /* Progress is saved in this directory, and taken up from there if it is for the same graph and
     * options. The result is that of an unbroken run, whatever the plan, budget and threads. */
    const char *checkpoint_dir;
    const double *checkpoint_seconds; /* between saves; default 60, and 0 is after every pass */
} prg_rank_options;

typedef struct {
    size_t size;
    prg_plan plan;      /* rows or columns */
    const char *kernel; /* "avx512", "avx2" or "portable" */
    uint32_t passes;
    double error_bound;      /* on the L1 distance to the true ranks, unscaled, rounding included */
    bool converged;          /* the bound is within the tolerance */
    double seconds_per_pass; /* the median */
    bool stopped_at_top;     /* it ended as stop_top asked, perhaps short of the tolerance */
    uint32_t resumed_from_pass; /* 0 if it did not resume */
    double serial_share;        /* of the passes' time, the part that threads did not share */
    uint64_t swept_bytes;       /* of blocks, each time that one was multiplied */
    uint64_t exchanged_bytes;   /* partial sums that the members of a team sent to each other */
} prg_rank_summary;

/* Solves. Running out of passes is no failure: look at the summary's `converged`.
 * options may be NULL. The caller owns *ranks, and frees it before closing the graph. */
PRG_API prg_status prg_rank(prg_graph *graph, const prg_rank_options *options, prg_ranks **ranks,
                            prg_error *err);
/* Accepts NULL. */
PRG_API void prg_ranks_free(prg_ranks *ranks);

PRG_API void prg_ranks_get_summary(const prg_ranks *ranks, prg_rank_summary *summary);

/* Removes the directory's checkpoint, if any. Call it once the ranks are safely written. */
PRG_API prg_status prg_checkpoint_clear(prg_job *job, const char *directory, prg_error *err);

#endif

/* Ranking one graph with several processes, perhaps on several machines.
 *
 * Each member of a team makes a job with the team in its options. All then make the same calls,
 * with the same arguments and in the same order: prg_graph_open, prg_rank, prg_checkpoint_clear,
 * and any that take a prg_ranks. A member multiplies its own columns and keeps its own nodes' part
 * of each vector. The ranks are the very bits that one process alone would get.
 *
 * Member 0 leads: only its outputs are written, and only its callbacks are shown nodes and given
 * the notices that concern all. Converting, verifying and listing a graph are not shared out.
 *
 * The library links no transport; it needs one collective operation. tools/run/mpi_cluster.c has
 * that for MPI, and docs/cluster.md says what it carries. */
#ifndef PRGRAPH_TEAM_H
#define PRGRAPH_TEAM_H

#include <prgraph/status.h>

#define PRG_MAX_TEAM_MEMBERS 2048

/* A stretch of a buffer. It ends below 2^31. */
typedef struct {
    size_t offset;
    size_t bytes;
} prg_parcel;

/* All members call it at once, each on the thread that called the library. It sends sent[m] of
 * `out` to every member m, this one included, and puts what m sent at received[m] of `in`. There
 * `bytes` is the room on entry, and what came on return. Parcels may be empty.
 *
 * When a call of the library fails on one member, the others come to wait here. It is for the
 * transport to fail them, or to end them. */
typedef prg_status prg_exchange_fn(void *user, const void *out, const prg_parcel *sent, void *in,
                                   prg_parcel *received, prg_error *err);

typedef struct {
    size_t size;
    unsigned members;
    unsigned member;          /* this one, from 0 */
    unsigned members_on_host; /* they divide the default budget and threads; default 1 */
    uint64_t transport_bytes; /* the resident memory that the transport takes from the budget */
    prg_exchange_fn *exchange;
    void *user;
} prg_team;

#endif

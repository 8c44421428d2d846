/* gather.h: the ranking of the whole graph, whether one process holds the scores or a team.
 *
 * Alone it is the process's own ranking, whose parts several threads can read. In a team each
 * member sorts its own nodes and the leader merges them, as one part: it holds a parcel from each
 * member, and asks for another whenever one runs out. The other members have no parts to read. */
#ifndef PRG_OUTPUT_SELECT_GATHER_H
#define PRG_OUTPUT_SELECT_GATHER_H

#include "output/select/ranking.h"

/* What is left of a member's last parcel. It is empty only when the member has no more. */
typedef struct {
    const char *at;
    const char *end;
} prg_parcel_rest;

/* It must stay in place while open. A zeroed one is closed. */
typedef struct {
    prg_ranking own;
    uint32_t parts;
    const uint64_t *starts; /* as in a prg_ranking: starts[parts] is the count of nodes to read */

    /* The rest is used only in a team. */
    uint64_t team_starts[2];
    prg_ranking_cursor cursor;
    char *out; /* the next parcel, packed ahead so that the leader need not wait */
    size_t out_bytes;
    char *in;                /* the leader's: a parcel for each member */
    prg_parcel_rest *rests;  /* and what is left of each */
    prg_parcel_rest *latest; /* that which gave the last node */
    uint64_t merged;
    bool members_wait; /* for the leader's next request */
} prg_gather;

/* On members other than the leader, this returns once the leader has closed its gather. */
prg_status prg_gather_open(prg_gather *self, const prg_ranks *ranks, uint64_t limit,
                           prg_error *err);
/* Call it even if opening failed. It passes on `status`, the outcome of reading; if that is a
 * failure of the reader's own, such as a full disk, the other members still succeed. */
prg_status prg_gather_close(prg_gather *self, prg_status status, prg_error *err);

/* Like prg_ranking_cursor_open and prg_ranking_read. A team's cursor takes no memory, and can only
 * start at 0. */
prg_status prg_gather_cursor_open(prg_gather *self, uint64_t memory_bytes,
                                  prg_ranking_cursor *cursor, prg_error *err);
prg_status prg_gather_read(prg_gather *self, prg_ranking_cursor *cursor, prg_ranked_node *node,
                           prg_error *err);

#endif

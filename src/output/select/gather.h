/* gather.h: the ranking of the whole graph, whether one process holds the scores or a team.
 *
 * For a lone process it is that process's prg_ranking, whose parts several threads can read. In a
 * team each member sorts its own nodes, and the leader merges them into a single part: it holds a
 * parcel of nodes from each member, and asks for another whenever one runs out. The other members
 * have no parts to read. */
#ifndef PRG_OUTPUT_SELECT_GATHER_H
#define PRG_OUTPUT_SELECT_GATHER_H

#include "output/select/ranking.h"

/* The unread nodes of the last parcel that a member sent to the leader. When the leader picks the
 * next node, it is empty only if that member has no more. */
typedef struct {
    const char *at;
    const char *end;
} prg_parcel_rest;

/* An iterator over the nodes of all members together, in order. It must not be moved while
 * open. A zeroed one is closed. */
typedef struct {
    prg_ranking own;
    uint32_t parts;
    const uint64_t *starts; /* the number of nodes before each part; starts[parts] is the total */

    /* The rest is used only in a team. */
    uint64_t team_starts[2];
    prg_ranking_cursor cursor;
    char *out; /* this member's next parcel, filled in advance so the leader need not wait */
    size_t out_bytes;
    size_t full_bytes;       /* a parcel takes no further node once it is this long */
    char *in;                /* on the leader: the last parcel from each member */
    prg_parcel_rest *rests;  /* on the leader: the unread nodes of each parcel in `in` */
    prg_parcel_rest *latest; /* the entry of `rests` that the last node came from */
    bool members_wait;       /* the other members are waiting for the leader's next request */
} prg_gather;

/* Sorts the requested nodes for reading. Members other than the leader stay in this call,
 * sending their nodes on request, until the leader closes its gather. */
prg_status prg_gather_open(prg_gather *self, const prg_ranks *ranks,
                           const prg_ranking_request *request, prg_error *err);
/* Frees the gather and, on the leader, lets the other members return. Call it even if opening
 * failed. `status` is the caller's result so far, and is returned unless telling the members fails.
 * They are not told `status`, so they succeed even if the leader, say, had a full disk. */
prg_status prg_gather_close(prg_gather *self, prg_status status, prg_error *err);

/* Like prg_ranking_cursor_open and prg_ranking_read, but over the whole graph. In a team the cursor
 * takes no memory and cannot seek: the nodes come once, from the first on. */
prg_status prg_gather_cursor_open(prg_gather *self, uint64_t memory_bytes,
                                  prg_ranking_cursor *cursor, prg_error *err);
prg_status prg_gather_read(prg_gather *self, prg_ranking_cursor *cursor, prg_ranking_entry *entry,
                           prg_error *err);

#endif

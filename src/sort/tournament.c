#include "sort/tournament.h"

#include "sort/runs.h"

/* A cursor, with the key of its next record. */
typedef struct {
    uint64_t key;
    prg_cursor *cursor;
} player;

/* The parent of leaves[i] is tree[(live + i) / 2]. Each node holds the loser of its match, and
 * tree[0] the overall winner. */
struct prg_tournament {
    size_t live;
    bool winner_taken; /* the winner's record was returned; the next call moves past it */
    prg_cursor **leaves;
    player tree[];
};

prg_tournament *prg_tournament_create(prg_budget *budget, size_t fan_in, prg_error *err)
{
    prg_tournament *self =
        prg_alloc(budget, sizeof *self + fan_in * (sizeof(player) + sizeof(prg_cursor *)), err);
    if (self)
        self->leaves = (prg_cursor **)(self->tree + fan_in);
    return self;
}

static bool has_whole_record(const prg_cursor *cursor)
{
    size_t bytes = prg_buffered_bytes(cursor);
    return bytes >= PRG_RECORD_HEADER_BYTES &&
           bytes - PRG_RECORD_HEADER_BYTES >= prg_record_length(cursor->next);
}

static inline player player_of(prg_cursor *cursor)
{
    const uint8_t *header = cursor->next;
    return (player){prg_prefix_key(header + PRG_RECORD_HEADER_BYTES, prg_record_length(header)),
                    cursor};
}

static inline bool beats(player a, player b)
{
    if (__builtin_expect(a.key != b.key, 1))
        return a.key < b.key;
    const uint8_t *x = a.cursor->next;
    const uint8_t *y = b.cursor->next;
    return prg_compare_bytes(x + PRG_RECORD_HEADER_BYTES, prg_record_length(x),
                             y + PRG_RECORD_HEADER_BYTES, prg_record_length(y)) < 0;
}

/* Builds the loser tree from `node` down, and returns that subtree's winner: the cursor with the
 * smallest record. */
static player play(prg_tournament *self, size_t node)
{
    if (node >= self->live)
        return player_of(self->leaves[node - self->live]);
    player left = play(self, 2 * node);
    player right = play(self, 2 * node + 1);
    bool right_wins = beats(right, left);
    self->tree[node] = right_wins ? left : right;
    return right_wins ? right : left;
}

void prg_tournament_begin(prg_tournament *self, prg_cursor *cursors, size_t count)
{
    for (size_t c = 0; c < count; c++) {
        cursors[c].leaf = c;
        self->leaves[c] = &cursors[c];
    }
    self->live = count;
    self->winner_taken = false;
    if (count > 0)
        self->tree[0] = play(self, 1);
}

/* Removes an exhausted cursor and rebuilds the tree, so that no comparison has to test for one. */
static void retire(prg_tournament *self, const prg_cursor *ended)
{
    prg_cursor *last = self->leaves[--self->live];
    last->leaf = ended->leaf;
    self->leaves[last->leaf] = last;
    if (self->live > 0)
        self->tree[0] = play(self, 1);
}

/* Moves past the winner's record, and finds the next winner. */
static prg_status advance(prg_tournament *self, prg_error *err)
{
    player *tree = self->tree;
    prg_cursor *from = tree[0].cursor;
    from->next += PRG_RECORD_HEADER_BYTES + prg_record_length(from->next);
    if (__builtin_expect(!has_whole_record(from), 0)) {
        if (prg_all_buffered(from)) {
            retire(self, from);
            return PRG_OK;
        }
        PRG_TRY(prg_cursor_refill(from, err));
    }
    __builtin_prefetch(from->next + 2 * PRG_LINE_BYTES);

    /* Replay the matches from this cursor's leaf up to the root. Their outcomes are unpredictable,
     * so winner and loser are swapped with masks and not with a branch. */
    player winner = player_of(from);
    for (size_t node = (self->live + from->leaf) / 2; node > 0; node /= 2) {
        player rival = tree[node];
        uint64_t swap = -(uint64_t)beats(rival, winner);
        uint64_t key_change = (rival.key ^ winner.key) & swap;
        ptrdiff_t change = ((char *)rival.cursor - (char *)winner.cursor) & (ptrdiff_t)swap;
        tree[node] =
            (player){rival.key ^ key_change, (prg_cursor *)((char *)rival.cursor - change)};
        winner = (player){winner.key ^ key_change, (prg_cursor *)((char *)winner.cursor + change)};
    }
    tree[0] = winner;
    return PRG_OK;
}

prg_status prg_tournament_next(prg_tournament *self, const uint8_t **header, prg_error *err)
{
    if (self->winner_taken)
        PRG_TRY(advance(self, err));
    self->winner_taken = self->live > 0;
    *header = self->winner_taken ? self->tree[0].cursor->next : NULL;
    return PRG_OK;
}

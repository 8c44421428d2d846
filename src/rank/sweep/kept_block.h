/* kept_block.h: a decoded block that stays in memory from one pass to the next.
 *
 * The room for one follows from its entry in the index, so its place is known before it is read.
 * The smaller that is, the more blocks stay. So whole weights that are mostly small take a byte
 * each, and the few that need more are listed apart. */
#ifndef PRG_RANK_SWEEP_KEPT_BLOCK_H
#define PRG_RANK_SWEEP_KEPT_BLOCK_H

#include "rank/sweep/layout.h"

/* Room of prg_kept_bytes, aligned to a cache line. It is empty while it is zeroed. */
typedef struct prg_kept_block prg_kept_block;

/* Whether whole weights with this sum and maximum are better kept in bytes. */
bool prg_weights_suit_bytes(uint64_t edges, uint64_t total_weight, uint64_t largest_weight);

size_t prg_kept_bytes(const prg_layout *layout, const prg_block_entry *entry);

/* Copies the block. `kept` stays empty if too many of its weights do not fit a byte. */
void prg_keep_block(const prg_layout *layout, const prg_block *block, prg_kept_block *kept);

/* Returns false if `kept` is empty. Otherwise *block points into it, and perhaps into the decoder,
 * whose room for weights it uses. */
bool prg_recall_block(const prg_kept_block *kept, prg_block_decoder *decoder, prg_block *block);

#endif

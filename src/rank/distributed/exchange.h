/* exchange.h: a sweep by a whole team. Each member sweeps its own columns, and the partial sums
 * go to the owners of their rows.
 *
 * The members form two or more groups, and a pass has as many rounds. In round r, a member sums
 * only the rows of the group r places after its own, and sends them there. So none holds sums for
 * all rows, and all send and receive at once. More groups take less memory, but a block with rows
 * of several groups is multiplied in each of their rounds; so there are as few as the budgets
 * allow.
 *
 * A parcel is one range: every row's sum or, where that is shorter, the sums that are not zero and
 * their rows. The sums are exact, so the result does not depend on the team.
 *
 * Alone, an exchange holds no buffers and simply runs the sweep. */
#ifndef PRG_RANK_DISTRIBUTED_EXCHANGE_H
#define PRG_RANK_DISTRIBUTED_EXCHANGE_H

#include "rank/sweep/sweep.h"

typedef struct prg_exchange prg_exchange;

/* Takes its memory at once. It needs the layout's given fields, of which it sets
 * round_ranges. The caller closes *out even on failure. */
prg_status prg_exchange_open(prg_layout *layout, prg_exchange **out, prg_error *err);
/* Accepts NULL. */
void prg_exchange_close(prg_exchange *exchange);

/* Calls `take` for each range of this member's partition, with the sums of the whole team. */
prg_status prg_exchange_run(prg_exchange *self, prg_sweep *sweep, const prg_operand *operand,
                            prg_range_fn *take, void *context, prg_error *err);

/* The bytes of partial sums that this member has sent to others. */
uint64_t prg_exchange_sent_bytes(const prg_exchange *exchange);

#endif

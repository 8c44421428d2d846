/* exchange.h: a sweep by a whole team. Each member sweeps its own columns, and the partial sums
 * go to the owners of their rows.
 *
 * The members are divided into two or more groups, and a pass has one round for each group. In
 * round r, a member sums only the rows owned by the group r places after its own, and sends the
 * sums to their owners. So no member holds sums for all rows, and all send and receive at once.
 * More groups take less memory, but a block with rows of several groups is multiplied in each of
 * their rounds; so there are as few groups as the budgets allow.
 *
 * A parcel holds the sums of one range: every row's sum or, where that is shorter, the nonzero sums
 * and their row numbers. The sums are exact, so the result does not depend on the team.
 *
 * In a team of one, an exchange holds no buffers and simply runs the sweep. */
#ifndef PRG_RANK_DISTRIBUTED_EXCHANGE_H
#define PRG_RANK_DISTRIBUTED_EXCHANGE_H

#include "rank/sweep/sweep.h"

typedef struct prg_exchange prg_exchange;

/* Allocates all the exchange's buffers, and sets layout->round_ranges. The layout's other inputs to
 * the planner must be set already. The caller closes *out even on failure. */
prg_status prg_exchange_open(prg_layout *layout, prg_exchange **out, prg_error *err);
/* Accepts NULL. */
void prg_exchange_close(prg_exchange *exchange);

/* Makes one pass with `sweep`, and calls `take` for each range of this member's partition, with its
 * sums added up over the whole team. */
prg_status prg_exchange_run(prg_exchange *self, prg_sweep *sweep, const prg_operand *operand,
                            prg_range_fn *take, void *context, prg_error *err);

/* The bytes of partial sums that this member has sent to others. */
uint64_t prg_exchange_sent_bytes(const prg_exchange *exchange);

#endif

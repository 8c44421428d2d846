/* redirects.h: following chains of redirects to their ends, by pointer jumping.
 *
 * In each round, every redirect that points at another takes over that one's target, which halves
 * the chains. If a round completes no chain, only loops are left. Real chains are few and short, so
 * there are about three rounds, each a merge join that needs no table in memory. */
#ifndef PRG_INPUT_WIKI_JOIN_REDIRECTS_H
#define PRG_INPUT_WIKI_JOIN_REDIRECTS_H

#include "input/consumer.h"
#include "input/wiki/join/id_table.h"
#include "input/wiki/join/title_table.h"

/* Changes every PRG_REDIRECT in `titles` to the end of its chain: PRG_REDIRECTED plus a node, or
 * the reason why there is none. The titles that lead to a node go to the consumer as its aliases.
 * *steps is a sealed table from each redirect's index to its target. Each round replaces *steps,
 * and the caller destroys the last one. Takes at most three times join->work_bytes. */
prg_status prg_follow_redirects(const prg_join_context *join, prg_id_table **steps,
                                prg_title_table *titles, prg_consumer *consumer, prg_error *err);

#endif

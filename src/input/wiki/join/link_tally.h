/* link_tally.h: counting a wiki's links by what their two ends refer to. */
#ifndef PRG_INPUT_WIKI_JOIN_LINK_TALLY_H
#define PRG_INPUT_WIKI_JOIN_LINK_TALLY_H

#include "input/consumer.h"
#include "input/wiki/join/join.h"

#define PRG_LINK_END_CLASSES (3 + PRG_DEAD_ENDS)

/* Links by the class of their source, and of their target. Zeroed, it is empty. */
typedef struct {
    uint64_t links[PRG_LINK_END_CLASSES][PRG_LINK_END_CLASSES];
} prg_link_tally;

/* A referent's class. Each of the first three kinds is a class, and so is each dead end. */
static inline uint32_t prg_link_end_class(prg_referent referent)
{
    return referent / PRG_REFERENT_NUMBERS + (uint32_t)prg_excess(referent, PRG_DEAD_END);
}

static inline void prg_link_tally_add(prg_link_tally *tally, prg_referent source,
                                      prg_referent target)
{
    tally->links[prg_link_end_class(source)][prg_link_end_class(target)]++;
}

/* Adds the tally to the consumer's counts. A link that did not become an edge is counted under one
 * reason: its source's if that is not an article, else its target's. With `wikitext`, the reasons
 * that cannot occur or be told apart there are left out. */
void prg_link_tally_report(const prg_link_tally *tally, bool wikitext, prg_consumer *consumer);

#endif

/* link_tally.h: counting a wiki's links by what their two ends refer to. */
#ifndef PRG_INPUT_WIKI_JOIN_LINK_TALLY_H
#define PRG_INPUT_WIKI_JOIN_LINK_TALLY_H

#include "input/consumer.h"
#include "input/wiki/join/join.h"

#define PRG_LINK_END_CLASSES (3 + PRG_DEAD_ENDS)

/* Counts of links, indexed by the prg_link_end_class of the source and then of the target. Start
 * with a zeroed one. */
typedef struct {
    uint64_t links[PRG_LINK_END_CLASSES][PRG_LINK_END_CLASSES];
} prg_link_tally;

/* The tally's index for a referent: 0 to 2 for the kinds PRG_ARTICLE, PRG_REDIRECTED and
 * PRG_REDIRECT, and from 3 on, one for each value of the kind PRG_DEAD_END. */
static inline uint32_t prg_link_end_class(prg_referent referent)
{
    return referent / PRG_REFERENT_NUMBERS + (uint32_t)prg_excess(referent, PRG_DEAD_END);
}

static inline void prg_link_tally_add(prg_link_tally *tally, prg_referent source,
                                      prg_referent target)
{
    tally->links[prg_link_end_class(source)][prg_link_end_class(target)]++;
}

/* Adds the tally to the conversion's summary, through consumer->add_count. A link that did not
 * become an edge is counted under one reason: what its source is, if not an article, or else what
 * its target is. `wikitext` (for an XML dump) leaves out the reasons that cannot occur or be told
 * apart in wikitext. */
void prg_link_tally_report(const prg_link_tally *tally, bool wikitext, prg_consumer *consumer);

#endif

/* update.h: choosing a wiki's dump.
 *
 * The dumps are tried from the newest back to the published one, and the first that is complete and
 * acceptable is taken. Passing over one that is not complete is normal. Passing over one that is
 * refused still makes the run fail, even if an older one is published instead. */
#ifndef TOOLS_NIGHTLY_UPDATE_H
#define TOOLS_NIGHTLY_UPDATE_H

#include "nightly/night.h"

/* Brings the slot's graph up to date, and for a lone wiki the result too. `published` is the wiki's
 * record in the published result, or zeroed. */
prg_status update(night *self, graph_slot slot, const work_record *published);

#endif

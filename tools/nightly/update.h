/* update.h: choosing the dump to publish.
 *
 * The dumps are tried from the newest back to the published one, and the first that is complete and
 * acceptable is taken. Passing over one that is not complete is normal. Passing over one that is
 * refused still makes the run fail, even if an older one is published instead. */
#ifndef TOOLS_NIGHTLY_UPDATE_H
#define TOOLS_NIGHTLY_UPDATE_H

#include "nightly/night.h"

prg_status update(night *self);

#endif

/* options.h: taking a caller's options, whose struct may be shorter or longer than ours. */
#ifndef PRG_BASE_OPTIONS_H
#define PRG_BASE_OPTIONS_H

#include "base/error.h"

/* What `theirs` lacks, or all if it is NULL, becomes zero. It fails rather than ignore an option:
 * if their size was not set, or they set a member that we do not know. */
prg_status prg_import_options(void *ours, size_t our_size, const void *theirs, prg_error *err);

#endif

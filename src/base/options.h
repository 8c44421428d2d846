/* options.h: copying a caller's options, whose struct may be shorter or longer than ours. */
#ifndef PRG_BASE_OPTIONS_H
#define PRG_BASE_OPTIONS_H

#include "base/error.h"

/* Copies the library user's options struct `theirs` to `ours`. Members that `theirs` lacks, or all
 * if it is NULL, become zero. Fails if its first member, its size, was not set, or if it has a
 * nonzero byte beyond our_size: an option that this version does not know. */
prg_status prg_import_options(void *ours, size_t our_size, const void *theirs, prg_error *err);

#endif

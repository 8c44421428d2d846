/* replaceable.h: foreseeing that the rename which publishes an output would be refused. */
#ifndef PRG_BASE_IO_REPLACEABLE_H
#define PRG_BASE_IO_REPLACEABLE_H

#include "base/error.h"

/* Fails if it is plain that no file in `directory` can be renamed to `path`, which is in that
 * directory, need not exist, and is not a link. Messages call it `name`. */
prg_status prg_check_replaceable(const char *directory, const char *path, const char *name,
                                 prg_error *err);

#endif

/* feed.h: reading edges from a callback of the library's user (prg_convert_feed), in place of
 * files. The calls mirror those of input.h. */
#ifndef PRG_CONVERT_FEED_H
#define PRG_CONVERT_FEED_H

#include "input/input.h"

#include <prgraph/feed.h>

typedef struct {
    prg_supply_fn *supply;
    void *user;
} prg_supplier;

/* Fills in *needs. Fails if an option is set that applies only to files. */
prg_status prg_feed_get_needs(const prg_convert_options *options, prg_input_needs *needs,
                              prg_error *err);

prg_status prg_feed_read(prg_job *job, prg_budget *budget, prg_supplier supplier, bool weighted,
                         prg_consumer *consumer, prg_error *err);

#endif

/* bundles.h: dividing the input files into bundles, which are read one after the other.
 *
 * Graph files are in none, since they are not parsed. With --key, each wiki's files are a bundle,
 * so that each wiki can become a graph of its own. The last bundle holds all other files, perhaps
 * none. */
#ifndef PRG_INPUT_BUNDLES_H
#define PRG_INPUT_BUNDLES_H

#include "input/format.h"

typedef struct {
    prg_origin origin; /* of a wiki's first file */
    size_t first;      /* its files are consecutive */
    size_t count;

    /* All its files, if their format reads them together; otherwise the set's `format` is NULL. */
    prg_file_set group;
    prg_input_needs needs;
} prg_bundle;

/* The caller sets the first four members, and zeroes the rest. */
typedef struct {
    prg_budget *budget;
    prg_source **sources;
    const prg_format **formats; /* NULL for an empty file */
    size_t file_count;

    prg_bundle *bundles;
    size_t count;
    const char **graph_paths;
    size_t graph_count;
} prg_bundles;

/* Reorders `sources` and `formats` by bundle, after the graph files. `paths` are the files' own,
 * in the order that they had. Close the bundles even on failure. */
prg_status prg_make_bundles(prg_bundles *self, const char *const *paths, bool by_wiki,
                            prg_error *err);
void prg_bundles_close(prg_bundles *self);

#endif

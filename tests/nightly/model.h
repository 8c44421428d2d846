/* For the tests of many nights: random dumps, faults and kills, and a model of which dump of a wiki
 * should be published. */
#ifndef TESTS_NIGHTLY_MODEL_H
#define TESTS_NIGHTLY_MODEL_H

#include "nightly/rig.h"

#define MOST_DUMPS 30

/* Those before UNLISTED are complete. */
typedef enum { GOOD, CUT, EDGELESS, SHRUNK, UNLISTED, UNCOPIED, KINDS } dump_kind;

/* Each good dump is a STAR, whose best page comes in turn from the wiki's own few. */
typedef struct {
    const char *name;
    unsigned first_best;
    unsigned bests;
    const char *late_table; /* what an UNLISTED dump lacks */
    bool never_shrinks;

    size_t count;
    dump_kind kinds[MOST_DUMPS];
} wiki_history;

const char *date_of(size_t dump);
unsigned best_of(const wiki_history *wiki, size_t dump);

void add_good_dump(wiki_history *wiki);
/* Adds a dump, or has the newest made again, or leaves the mirror alone. */
void change_mirror(wiki_history *wiki, uint64_t *random);

typedef struct {
    size_t dump; /* the newest that is acceptable */
    bool passes_bad_dump;
} expectation;

expectation expect(const wiki_history *wiki);

/* Sets faults for the wiki's paths. Returns whether a run can be expected to get through. */
bool choose_faults(const wiki_history *wiki, uint64_t *random);

/* One run in three gets a signal, within `usual_seconds`. */
command_result run_night(const char *wikis, bool patient, double usual_seconds, uint64_t *random);

#endif

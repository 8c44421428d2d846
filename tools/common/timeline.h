/* timeline.h: where the time went, and how the error bound fell. A zeroed timeline is empty. */
#ifndef TOOLS_COMMON_TIMELINE_H
#define TOOLS_COMMON_TIMELINE_H

#include "common/json.h"

#define MAX_PHASES 32
/* A limit, since this memory is outside the budget. */
#define MAX_RECORDED_PASSES 10000

typedef struct {
    const char *name;
    double seconds; /* of all its turns together */
} phase_time;

typedef struct {
    const char *phase; /* under way, or NULL */
    double phase_began;
    size_t phase_count;
    phase_time phases[MAX_PHASES];

    uint64_t passes;    /* all that are finished, those of a checkpoint included */
    double error_bound; /* after the last of them */
    /* The report has the solver's own summary, so it needs none from here. */
    bool solution_reported;
    uint64_t first_pass; /* that of bounds[0]: above 1 if the run resumed, 0 if no ranking began */
    size_t pass_count;
    double bounds[MAX_RECORDED_PASSES];
} timeline;

/* Returns the seconds that the phase has taken so far. */
double timeline_record(timeline *self, const prg_progress *progress);
/* Ends the phase that a failure cut short, if any. */
void timeline_end(timeline *self);

/* Writes "phase_seconds". If ranking began it adds "pass_bounds", and if that ended without a
 * solution, how far it came. */
void timeline_report(const timeline *self, json_writer *json);

#endif

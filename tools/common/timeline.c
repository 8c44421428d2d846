#include "common/timeline.h"

#include "common/cost.h"

#include <string.h>

static void end_phase(timeline *self, double now)
{
    size_t p = 0;
    while (p < self->phase_count && strcmp(self->phases[p].name, self->phase) != 0)
        p++;
    if (p == self->phase_count && p < MAX_PHASES)
        self->phases[self->phase_count++].name = self->phase;
    if (p < self->phase_count)
        self->phases[p].seconds += now - self->phase_began;
    self->phase = NULL;
}

/* Calls with a total of 0 come before the run's first pass, and tell where it begins. */
static void record_pass(timeline *self, const prg_progress *progress)
{
    if (progress->total == 0)
        self->first_pass = progress->done + 1;
    else if (progress->done > self->passes && self->pass_count < MAX_RECORDED_PASSES)
        self->bounds[self->pass_count++] = progress->error_bound;
    self->passes = progress->done;
    self->error_bound = progress->error_bound;
}

double timeline_record(timeline *self, const prg_progress *progress)
{
    double now = wall_seconds();
    if (!self->phase) {
        self->phase = progress->phase;
        self->phase_began = now;
    }
    if (progress->unit == PRG_UNIT_PASSES)
        record_pass(self, progress);
    if (progress->finished)
        end_phase(self, now);
    return now - self->phase_began;
}

void timeline_end(timeline *self)
{
    if (self->phase)
        end_phase(self, wall_seconds());
}

void timeline_report(const timeline *self, json_writer *json)
{
    json_begin_object(json, "phase_seconds");
    for (size_t p = 0; p < self->phase_count; p++)
        json_seconds(json, self->phases[p].name, self->phases[p].seconds);
    json_end_object(json);

    if (self->first_pass == 0)
        return;
    if (!self->solution_reported) {
        json_count(json, "passes", self->passes);
        json_number(json, "error_bound", self->error_bound);
        json_bool(json, "converged", false);
        json_count(json, "resumed_from_pass", self->first_pass - 1);
    }
    json_begin_array(json, "pass_bounds");
    for (size_t pass = 0; pass < self->pass_count; pass++)
        json_number(json, NULL, self->bounds[pass]);
    json_end_array(json);
}

/* checkpoint.h: saving the solver between two steps, and going on from there.
 *
 * The ranks do not depend on the plan, the budget or the threads, so neither does a checkpoint: a
 * run that resumes with others still writes the same bytes. It is one file, which is replaced
 * whole. docs/format.md describes it.
 *
 * In a team each member has a file for its partition, and all must be of the same pass. So a member
 * first writes its file under another name, and renames it once all have. Whenever they are
 * killed, each has the newest pass that any of them renamed, under one name or the other. */
#ifndef PRG_RANK_SOLVER_CHECKPOINT_H
#define PRG_RANK_SOLVER_CHECKPOINT_H

#include "rank/solver/step_rule.h"
#include "rank/solver/vectors.h"

/* What saving takes from the budget. */
#define PRG_CHECKPOINT_BYTES (288 * PRG_KIB)

/* A zeroed prg_checkpoint is closed. */
typedef struct {
    const prg_vectors *vectors;
    char *path;
    char *next_path;  /* where a team's member writes it first */
    uint64_t problem; /* from prg_hash_problem, with this member's place in the team */
} prg_checkpoint;

/* Makes the directory, and fails now if it cannot be written. */
prg_status prg_checkpoint_open(const prg_problem *problem, const prg_vectors *vectors,
                               prg_checkpoint *checkpoint, prg_error *err);
void prg_checkpoint_close(prg_checkpoint *checkpoint);

/* Fills in *state and the vectors if there is a sound checkpoint of this very problem. Any other
 * is set aside with a notice; *state then stays as it is, and the vectors hold anything. */
prg_status prg_checkpoint_load(const prg_checkpoint *checkpoint, prg_solver_state *state,
                               prg_error *err);
prg_status prg_checkpoint_save(const prg_checkpoint *checkpoint, const prg_solver_state *state,
                               prg_error *err);

#endif

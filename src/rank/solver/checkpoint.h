/* checkpoint.h: saving the solver between two steps, and going on from there.
 *
 * The ranks do not depend on the plan, the budget or the threads, so neither does a checkpoint:
 * resuming with different ones still gives the same bytes. A checkpoint is one file, which is
 * replaced atomically. docs/format.md describes it.
 *
 * In a team each member has a file for its partition, and all must be of the same pass. So a member
 * first writes its file as NAME.next, and renames it to NAME once all have written theirs. If the
 * team is killed, the newest pass that any member has as NAME is then one that all have, under one
 * name or the other. */
#ifndef PRG_RANK_SOLVER_CHECKPOINT_H
#define PRG_RANK_SOLVER_CHECKPOINT_H

#include "rank/solver/step_rule.h"
#include "rank/solver/vectors.h"

/* The memory that saving a checkpoint takes from the budget. */
#define PRG_CHECKPOINT_BYTES (288 * PRG_KIB)

/* A zeroed prg_checkpoint is closed. */
typedef struct {
    const prg_vectors *vectors;
    char *path;
    char *next_path; /* where a team's member writes the file before renaming it to `path` */
    /* A hash of the options, the arithmetic, the team's size and this member's number. */
    uint64_t problem;
} prg_checkpoint;

/* Creates the checkpoint directory, and fails at once if no file can be written there. */
prg_status prg_checkpoint_open(const prg_problem *problem, const prg_vectors *vectors,
                               prg_checkpoint *checkpoint, prg_error *err);
void prg_checkpoint_close(prg_checkpoint *checkpoint);

/* Loads *state and the vectors, if there is an intact checkpoint of the same graph and options. Any
 * other checkpoint is renamed to NAME.unused, with a notice; *state is then unchanged, and the
 * vectors' contents are undefined.
 *
 * A checkpoint of version 1 leaves state->begun false, and its estimate in PRG_SCORES. The caller
 * must start again from that (prg_vectors_restart). */
prg_status prg_checkpoint_load(const prg_checkpoint *checkpoint, prg_solver_state *state,
                               prg_error *err);
prg_status prg_checkpoint_save(const prg_checkpoint *checkpoint, const prg_solver_state *state,
                               prg_error *err);

#endif

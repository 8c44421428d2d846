#include "rank/solver/checkpoint.h"

#include "base/hash.h"
#include "base/io/directory.h"
#include "base/io/staged_file.h"
#include "job/progress.h"
#include "job/team.h"
#include "rank/solver/checkpoint_name.h"

#include <limits.h>
#include <stdio.h>

#define MAGIC UINT64_C(0x0A1A0A0D4B435089) /* "\x89PCK\r\n\x1A\n" */
#define VERSION 2
/* This version has the same layout, but holds the estimate in place of the scores. */
#define ESTIMATE_VERSION 1

enum { MAGIC_WORD, VERSION_WORD, GRAPH_WORD, PROBLEM_WORD, HEAD_WORDS };

/* A checkpoint file that is being written or read. The move_* functions do either, so the file's
 * layout is coded only once. */
typedef struct {
    prg_staged_file *out; /* NULL when reading */
    prg_file in;
    uint64_t checksum;
    bool ended; /* a read met the end of the file too early */
} transfer;

static prg_status move_bytes(transfer *self, void *data, size_t bytes, prg_error *err)
{
    size_t moved = bytes;
    PRG_TRY(self->out ? prg_staged_file_write(self->out, data, bytes, err)
                      : prg_file_read(&self->in, data, bytes, &moved, err));
    self->ended |= moved < bytes;
    self->checksum = prg_hash(data, moved, self->checksum);
    return PRG_OK;
}

/* Writes or reads the solver's state, with each number as 8 bytes. */
static prg_status move_state(transfer *self, prg_solver_state *state, prg_error *err)
{
    prg_bound *bound = &state->bound;
    prg_anderson *anderson = &state->anderson;
    double *const reals[] = {&state->residual_sum,   &state->magnification, &bound->residual_norm,
                             &bound->residual_drift, &bound->score_drift,   &anderson->last_norm,
                             &anderson->ceiling};
    uint64_t counts[] = {
        state->passes,    state->approaching, anderson->recording,       anderson->rows,
        anderson->newest, anderson->setbacks, anderson->plain_steps_left};
    PRG_TRY(move_bytes(self, counts, sizeof counts, err));
    for (size_t i = 0; i < PRG_COUNT_OF(reals); i++)
        PRG_TRY(move_bytes(self, reals[i], sizeof(double), err));
    PRG_TRY(move_bytes(self, anderson->products, sizeof anderson->products, err));
    PRG_TRY(move_bytes(self, anderson->inflow_sums, sizeof anderson->inflow_sums, err));
    PRG_TRY(move_bytes(self, anderson->mix, sizeof anderson->mix, err));

    /* Some counts are used as array indexes before the checksum is verified, so they are
     * clamped. */
    state->passes = (uint32_t)counts[0];
    state->approaching = counts[1] != 0;
    anderson->recording = counts[2] != 0;
    anderson->rows = prg_min(counts[3], PRG_ANDERSON_DEPTH);
    anderson->newest = prg_min(counts[4], PRG_ANDERSON_DEPTH - 1);
    anderson->setbacks = (uint32_t)prg_min(counts[5], PRG_ANDERSON_MOST_SETBACKS);
    anderson->plain_steps_left = (uint32_t)counts[6];
    return PRG_OK;
}

static prg_status move_slice(transfer *self, const prg_slice *slice, size_t history_rows,
                             prg_error *err)
{
    static const prg_vector_kind kinds[] = {PRG_SCORES, PRG_RESIDUAL, PRG_CHANGES, PRG_INFLOWS};
    for (const prg_vector_kind *kind = kinds; kind < kinds + PRG_COUNT_OF(kinds); kind++) {
        bool history = *kind == PRG_CHANGES || *kind == PRG_INFLOWS;
        size_t bytes = slice->nodes * (history ? history_rows * sizeof(uint16_t) : sizeof(double));
        if (bytes == 0 || !slice->of[*kind])
            continue;
        if (self->out)
            PRG_TRY(prg_slice_read_part(slice, *kind, bytes, err));
        PRG_TRY(move_bytes(self, slice->of[*kind], bytes, err));
        if (!self->out)
            PRG_TRY(prg_slice_write_part(slice, *kind, 0, bytes, err));
    }
    return PRG_OK;
}

/* Writes or reads all that follows the file's header: the state, the vectors and the checksum. When
 * reading, *sound says whether the file was complete and its checksum matched. */
static prg_status move_body(transfer *self, const prg_vectors *vectors, prg_solver_state *state,
                            bool *sound, prg_error *err)
{
    PRG_TRY(move_state(self, state, err));
    for (uint64_t node = 0; node < vectors->partition->nodes && !self->ended;) {
        prg_slice slice = prg_slice_from(vectors, node);
        PRG_TRY(move_slice(self, &slice, state->anderson.rows, err));
        node += slice.nodes;
    }
    uint64_t expected = self->checksum;
    uint64_t found = expected;
    PRG_TRY(move_bytes(self, &found, sizeof found, err));
    *sound = !self->ended && found == expected;
    return PRG_OK;
}

/* Sets the two paths of a member's checkpoint. The leader's file has the same name as a lone
 * process's, so that a change in the number of processes is noticed. */
static prg_status name_files(prg_job *job, const char *directory, unsigned member,
                             prg_checkpoint *checkpoint, prg_error *err)
{
    size_t room =
        strlen(directory) + sizeof "/" PRG_CHECKPOINT_NAME ".4294967295" PRG_CHECKPOINT_NEXT;
    PRG_TRY_ALLOC(checkpoint->path, &job->budget, 2 * room, err);
    char *path = checkpoint->path;
    if (member == 0)
        (void)snprintf(path, room, "%s/" PRG_CHECKPOINT_NAME, directory);
    else
        (void)snprintf(path, room, "%s/" PRG_CHECKPOINT_NAME ".%u", directory, member);
    checkpoint->next_path = path + room;
    (void)stpcpy(stpcpy(checkpoint->next_path, path), PRG_CHECKPOINT_NEXT);
    return PRG_OK;
}

prg_status prg_checkpoint_open(const prg_problem *problem, const prg_vectors *vectors,
                               prg_checkpoint *checkpoint, prg_error *err)
{
    prg_job *job = vectors->graph->job;
    *checkpoint = (prg_checkpoint){.vectors = vectors};
    PRG_TRY(name_files(job, problem->checkpoint_dir, prg_own_member(job), checkpoint, err));
    PRG_TRY(prg_make_directory(&job->io, problem->checkpoint_dir, err));
    prg_staged_file *trial;
    PRG_TRY(prg_staged_file_open(&job->io, checkpoint->path, &trial, err));
    prg_staged_file_discard(trial);
    uint64_t place = (uint64_t)(prg_team_size(job) - 1) << 16 | prg_own_member(job);
    return prg_hash_problem(problem, place << 16 | vectors->arithmetic->id, &checkpoint->problem,
                            err);
}

void prg_checkpoint_close(prg_checkpoint *checkpoint)
{
    prg_free(checkpoint->path);
    checkpoint->path = NULL;
}

/* Reads the file into *state and the vectors. If the file is unusable, it still returns PRG_OK, and
 * sets *fault to a phrase that says why. state->begun is set only if the file holds scores. */
static prg_status read_checkpoint(const prg_checkpoint *checkpoint, transfer *self,
                                  prg_solver_state *state, const char **fault, prg_error *err)
{
    const prg_graph *graph = checkpoint->vectors->graph;
    uint64_t head[HEAD_WORDS] = {0};
    PRG_TRY(prg_file_open(&graph->job->io, checkpoint->path, &self->in, err));
    PRG_TRY(move_bytes(self, head, sizeof head, err));

    bool sound = false;
    if (self->ended || head[MAGIC_WORD] != MAGIC)
        *fault = "is damaged";
    else if (head[VERSION_WORD] != VERSION && head[VERSION_WORD] != ESTIMATE_VERSION)
        *fault = "is from a newer prgraph";
    else if (head[GRAPH_WORD] != graph->info.identity)
        *fault = "is from another graph";
    else if (head[PROBLEM_WORD] != checkpoint->problem)
        *fault = "is from a run with other options, or another number of processes";
    else
        PRG_TRY(move_body(self, checkpoint->vectors, state, &sound, err));
    if (!sound && !*fault)
        *fault = "is damaged";
    state->begun = head[VERSION_WORD] == VERSION;
    return PRG_OK;
}

/* Loads this member's file, or renames it if it is unusable. Sets state->passes to 0 if nothing was
 * loaded. */
static prg_status load_own(const prg_checkpoint *checkpoint, prg_solver_state *state,
                           prg_error *err)
{
    state->passes = 0;
    if (!prg_path_exists(checkpoint->path))
        return PRG_OK;
    transfer self = {0};
    const char *fault = NULL;
    prg_status status = read_checkpoint(checkpoint, &self, state, &fault, err);
    bool opened = self.in.io != NULL;
    prg_file_close(&self.in);
    if (status == PRG_ERR_IO && !opened && !prg_path_exists(checkpoint->path))
        return PRG_OK; /* another job has just removed the file */
    if (status != PRG_OK || !fault)
        return status;

    state->passes = 0;
    char aside[PATH_MAX];
    (void)snprintf(aside, sizeof aside, "%s" PRG_CHECKPOINT_UNUSED, checkpoint->path);
    prg_job *job = checkpoint->vectors->graph->job;
    prg_own_notice(job, "%s %s; setting it aside as %s, and starting afresh", checkpoint->path,
                   fault, aside);
    bool found;
    return prg_move_file(&job->io, checkpoint->path, aside, &found, err);
}

prg_status prg_checkpoint_load(const prg_checkpoint *checkpoint, prg_solver_state *state,
                               prg_error *err)
{
    prg_job *job = checkpoint->vectors->graph->job;
    prg_solver_state loaded = *state;
    PRG_TRY(load_own(checkpoint, &loaded, err));
    uint64_t newest = loaded.passes;
    PRG_TRY(prg_team_max(job, &newest, err));
    if (loaded.passes < newest) {
        bool found;
        PRG_TRY(prg_move_file(&job->io, checkpoint->next_path, checkpoint->path, &found, err));
        if (found)
            PRG_TRY(load_own(checkpoint, &loaded, err));
    }

    /* The same pass is not enough, since a run that went on from a file of version 1 takes other
     * steps than an unbroken one. The drift is a sum over all steps, so it tells runs apart. */
    uint64_t own_run = prg_bits_of(loaded.bound.residual_drift) << 1 | loaded.begun;
    uint64_t chosen_run = loaded.passes == newest ? own_run : 0;
    PRG_TRY(prg_team_max(job, &chosen_run, err));
    uint64_t lacking = newest > 0 && (loaded.passes != newest || own_run != chosen_run);
    PRG_TRY(prg_team_add(job, &lacking, 1, err));
    if (lacking > 0) {
        prg_notice(job, "%u of the %u processes lack their checkpoint of pass %u; starting afresh",
                   (unsigned)lacking, prg_team_size(job), (unsigned)newest);
    } else if (newest > 0) {
        *state = loaded;
        prg_notice(job, "resuming after pass %u, from %s", (unsigned)newest, checkpoint->path);
    }
    return PRG_OK;
}

static prg_status write_checkpoint(const prg_checkpoint *checkpoint, prg_solver_state state,
                                   const char *path, prg_error *err)
{
    const prg_graph *graph = checkpoint->vectors->graph;
    uint64_t head[HEAD_WORDS] = {MAGIC, VERSION, graph->info.identity, checkpoint->problem};
    transfer self = {0};
    bool sound;
    PRG_TRY(prg_staged_file_open(&graph->job->io, path, &self.out, err));
    prg_status status = move_bytes(&self, head, sizeof head, err);
    if (status == PRG_OK)
        status = move_body(&self, checkpoint->vectors, &state, &sound, err);
    if (status == PRG_OK)
        return prg_staged_file_commit(self.out, err);
    prg_staged_file_discard(self.out);
    return status;
}

prg_status prg_checkpoint_save(const prg_checkpoint *checkpoint, const prg_solver_state *state,
                               prg_error *err)
{
    prg_job *job = checkpoint->vectors->graph->job;
    if (prg_works_alone(job))
        return write_checkpoint(checkpoint, *state, checkpoint->path, err);
    PRG_TRY(write_checkpoint(checkpoint, *state, checkpoint->next_path, err));
    PRG_TRY(prg_team_wait(job, err));
    bool found;
    PRG_TRY(prg_move_file(&job->io, checkpoint->next_path, checkpoint->path, &found, err));
    /* Not an error: another job may share the directory, and the ranks do not depend on this. */
    if (!found)
        prg_own_notice(job, "pass %u is not saved, since another process took %s away",
                       (unsigned)state->passes, checkpoint->next_path);
    return PRG_OK;
}

static prg_status remove_files(prg_job *job, const char *directory, unsigned member, bool *found,
                               prg_error *err)
{
    prg_checkpoint names = {0};
    bool found_next = false;
    *found = false;
    prg_status status = name_files(job, directory, member, &names, err);
    if (status == PRG_OK)
        status = prg_remove_file(&job->io, names.next_path, &found_next, err);
    if (status == PRG_OK)
        status = prg_remove_file(&job->io, names.path, found, err);
    *found |= found_next;
    prg_checkpoint_close(&names);
    return status;
}

prg_status prg_checkpoint_clear(prg_job *job, const char *directory, prg_error *err)
{
    bool found;
    /* Wait, so that no checkpoint is removed before the leader has written the ranks. */
    PRG_TRY(prg_team_wait(job, err));
    PRG_TRY(remove_files(job, directory, prg_own_member(job), &found, err));
    /* The leader also removes any files left by the extra members of an earlier, larger team. */
    found = prg_leads(job);
    for (unsigned member = prg_team_size(job); found; member++)
        PRG_TRY(remove_files(job, directory, member, &found, err));
    return PRG_OK;
}

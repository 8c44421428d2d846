/* collisions.c: refusing an output that would destroy an input or another output. A checkpoint
 * counts as an output. */
#include "base/io/directory.h"
#include "rank/solver/checkpoint_name.h"

#include <prgraph/output.h>

#include <stdio.h>

static bool is_dash(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* Spells out an output's "-" as /dev/stdout, since prg_same_file takes "-" for standard input. */
static const char *as_output(const char *path)
{
    return is_dash(path) ? "/dev/stdout" : path;
}

static bool outputs_collide(const char *path, const char *other_path)
{
    return (is_dash(path) && is_dash(other_path)) ||
           prg_same_file(as_output(path), as_output(other_path)) ||
           prg_same_new_file(as_output(path), as_output(other_path));
}

prg_status prg_check_outputs(const char *const *outputs, size_t output_count,
                             const char *const *inputs, size_t input_count, prg_error *err)
{
    for (size_t o = 0; o < output_count; o++) {
        if (!outputs[o])
            continue;
        const char *name = is_dash(outputs[o]) ? "standard output" : outputs[o];
        for (size_t i = 0; i < input_count; i++)
            if (inputs[i] && prg_same_file(as_output(outputs[o]), inputs[i]))
                return prg_fail(err, PRG_ERR_USAGE,
                                "%s is both an input and an output; write to another file", name);
        for (size_t other = 0; other < o; other++)
            if (outputs[other] && outputs_collide(outputs[o], outputs[other]))
                return prg_fail(err, PRG_ERR_USAGE,
                                "%s is named for two outputs; give each a file of its own", name);
    }
    return PRG_OK;
}

/* A search of the checkpoints' directory for the file at `path`. */
typedef struct {
    const char *path;
    bool found;
} search;

static void compare_with_checkpoint(void *context, const char *checkpoint)
{
    search *self = context;
    self->found |=
        prg_is_checkpoint_name(prg_last_component(checkpoint)) &&
        (prg_same_file(self->path, checkpoint) || prg_same_new_file(self->path, checkpoint));
}

static prg_status check_against_checkpoints(const char *directory, const char *path, prg_error *err)
{
    if (prg_same_new_file(path, directory))
        return prg_fail(err, PRG_ERR_USAGE,
                        "%s is named for a file and for the checkpoint's directory; give each a "
                        "name of its own",
                        path);

    /* The checkpoints that are there may be links to anywhere. One that is yet to be written can
     * collide only by having the file's name. */
    search self = {.path = path};
    prg_each_entry(directory, PRG_CHECKPOINT_NAME, compare_with_checkpoint, &self);
    char end[PATH_MAX];
    char namesake[PATH_MAX];
    if (prg_follow_links(path, end) &&
        snprintf(namesake, sizeof namesake, "%s/%s", directory, prg_last_component(end)) < PATH_MAX)
        compare_with_checkpoint(&self, namesake);
    if (self.found)
        return prg_fail(
            err, PRG_ERR_USAGE,
            "%s is also a file of the checkpoint in %s; choose another name, or another "
            "--checkpoint",
            is_dash(path) ? "standard input" : path, directory);
    return PRG_OK;
}

prg_status prg_check_checkpoint_dir(const char *directory, const char *const *outputs,
                                    size_t output_count, const char *const *inputs,
                                    size_t input_count, prg_error *err)
{
    for (size_t o = 0; directory && o < output_count; o++)
        if (outputs[o])
            PRG_TRY(check_against_checkpoints(directory, as_output(outputs[o]), err));
    for (size_t i = 0; directory && i < input_count; i++)
        if (inputs[i])
            PRG_TRY(check_against_checkpoints(directory, inputs[i], err));
    return PRG_OK;
}

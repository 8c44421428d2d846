/* collisions.c: refusing an output that would destroy an input or another output. */
#include "base/file.h"

#include <prgraph/output.h>

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool resolve_directory(const char *path, char resolved[PATH_MAX])
{
    char directory[PATH_MAX];
    (void)snprintf(directory, sizeof directory, "%.*s.", (int)(last_component(path) - path), path);
    return realpath(directory, resolved) != NULL;
}

/* Whether writing both would create one and the same file. */
static bool same_new_file(const char *path, const char *other_path)
{
    char directory[PATH_MAX];
    char other_directory[PATH_MAX];
    return strcmp(last_component(path), last_component(other_path)) == 0 &&
           access(path, F_OK) != 0 && resolve_directory(path, directory) &&
           resolve_directory(other_path, other_directory) &&
           strcmp(directory, other_directory) == 0;
}

static bool is_dash(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* To prg_same_file, "-" is standard input. */
static const char *as_output(const char *path)
{
    return is_dash(path) ? "/dev/stdout" : path;
}

static bool outputs_collide(const char *path, const char *other_path)
{
    return (is_dash(path) && is_dash(other_path)) ||
           prg_same_file(as_output(path), as_output(other_path)) ||
           same_new_file(as_output(path), as_output(other_path));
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

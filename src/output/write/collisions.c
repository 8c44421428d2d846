/* collisions.c: refusing an output that would destroy an input or another output. */
#include "base/io/file.h"

#include <prgraph/output.h>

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

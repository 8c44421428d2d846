#include "input/format.h"

#include "job/progress.h"

#include <inttypes.h>

void prg_begin_reading(prg_job *job, prg_source *const *sources, size_t count)
{
    uint64_t total = 0;
    bool has_pipe = false;
    for (size_t i = 0; i < count; i++) {
        total += sources[i] ? prg_source_stored_bytes(sources[i]) : 0;
        has_pipe |= sources[i] && prg_source_is_pipe(sources[i]);
    }
    prg_phase_begin(job, "reading", PRG_UNIT_BYTES, has_pipe ? 0 : total);
}

void prg_tell_guess(const prg_file_set *file, const char *format, ...)
{
    prg_error guess;
    va_list args;
    va_start(args, format);
    prg_format_message(guess.message, sizeof guess.message, format, args);
    va_end(args);
    if (prg_source_is_utf16(file->sources[0]))
        prg_error_append(&guess, "; the text is UTF-16");
    if (strcmp(guess.message, file->guesses->last.message) == 0)
        return;
    prg_notice(file->job, "%s: read as %s", prg_source_name(file->sources[0]), guess.message);
    file->guesses->notices++;
    file->guesses->last = guess;
}

prg_status prg_fail_unweighted(const prg_file_set *file, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the weights are missing: this %s file has none; leave out --weighted",
                    prg_source_name(file->sources[0]), file->format->name);
}

prg_status prg_fail_count(const char *file_name, const char *things, uint64_t declared,
                          uint64_t found, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the header declares %" PRIu64 " %s, but the file holds %" PRIu64 "; %s",
                    file_name, declared, things, found,
                    found < declared ? "fetch it again if it was cut off, or correct the header"
                                     : "correct the header");
}

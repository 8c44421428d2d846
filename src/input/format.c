#include "input/format.h"

#include "input/text/fields.h"
#include "input/wiki/formats.h"
#include "job/progress.h"

#include <inttypes.h>
#include <stdio.h>

static const prg_format *const formats[] = {
    &prg_edges_format, &prg_binary32_format, &prg_binary64_format,
    /* Known by how they begin: */
    &prg_mtx_format, &prg_konect_format, &prg_dimacs_format, &prg_rankmaniac_format,
    &prg_wiki_sql_format, &prg_wiki_xml_format, &prg_wiki_html_format, &prg_clickstream_format,
    /* Known only by their name or their shape, and so asked last: */
    &prg_graph_txt_format, &prg_metis_format, &prg_adjacency_format};

const char *prg_input_format_name(size_t index)
{
    return index < PRG_COUNT_OF(formats) ? formats[index]->name : NULL;
}

prg_status prg_format_named(const char *name, const prg_format **format, prg_error *err)
{
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++) {
        *format = formats[i];
        if (strcmp(name, formats[i]->name) == 0)
            return PRG_OK;
    }
    prg_set_error(err, PRG_ERR_USAGE, "--format %s is not known; use one of",
                  prg_quote(name, strlen(name)).text);
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++)
        prg_error_append(err, "%s %s", i > 0 ? "," : "", formats[i]->name);
    return PRG_ERR_USAGE;
}

const prg_format *prg_format_of(const prg_head *head)
{
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++)
        if (formats[i]->recognises && formats[i]->recognises(head))
            return formats[i];
    return &prg_edges_format;
}

static size_t without_suffix(const char *name, size_t length, const char *suffix)
{
    size_t stem = prg_excess(length, strlen(suffix));
    return prg_begins_with(name + stem, name + length, suffix) ? stem : length;
}

bool prg_has_extension(const char *file_name, const char *extension)
{
    static const char *const compressed[] = {".gz", ".bz2", ".xz", ".zst"};
    size_t length = strlen(file_name);
    for (size_t i = 0; i < PRG_COUNT_OF(compressed); i++)
        length = without_suffix(file_name, length, compressed[i]);
    return without_suffix(file_name, length, extension) < length;
}

void prg_begin_reading(prg_job *job, prg_source *const *sources, size_t count)
{
    uint64_t total = 0;
    bool has_pipe = false;
    for (size_t i = 0; i < count; i++) {
        total += sources[i] ? prg_source_stored_bytes(sources[i]) : 0;
        has_pipe |= sources[i] && prg_source_stored_bytes(sources[i]) == 0;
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
    if (strcmp(guess.message, file->last_guess->message) != 0)
        prg_notice(file->job, "%s: read as %s", prg_source_name(file->sources[0]), guess.message);
    *file->last_guess = guess;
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

#include "convert/provenance.h"

#include "store/graph.h"

#include <stdio.h>

void prg_summarize_property(prg_convert_summary *summary, prg_property property)
{
    if (strcmp(property.key, "wiki") == 0)
        (void)snprintf(summary->wiki, sizeof summary->wiki, "%s", property.value);
    else if (strcmp(property.key, "date") == 0)
        (void)snprintf(summary->date, sizeof summary->date, "%s", property.value);
}

static prg_status record_warning(prg_writer *writer, size_t number, const char *message,
                                 prg_error *err)
{
    char key[32];
    (void)snprintf(key, sizeof key, PRG_WARNING_KEY "%zu", number);
    return prg_writer_set_property(writer, key, message, err);
}

prg_status prg_record_warnings(prg_writer *writer, const prg_warning_log *log, prg_error *err)
{
    size_t kept = prg_min(log->count, PRG_KEPT_WARNINGS);
    for (size_t w = 0; w < kept; w++)
        PRG_TRY(record_warning(writer, w + 1, log->messages[w], err));
    if (kept == log->count)
        return PRG_OK;
    char rest[64];
    (void)snprintf(rest, sizeof rest, "and %zu more", log->count - kept);
    return record_warning(writer, kept + 1, rest, err);
}

void prg_recall_provenance(const prg_graph *graph, prg_convert_summary *summary)
{
    const prg_property *property;
    for (size_t p = 0; (property = prg_graph_property(graph, p)); p++)
        prg_summarize_property(summary, *property);
    const char *warning;
    for (size_t w = 0; (warning = prg_graph_warning(graph, w)); w++)
        prg_notice(graph->job, "%s", warning);
}

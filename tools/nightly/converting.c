#include "nightly/converting.h"

#include "common/program.h"
#include "nightly/gate.h"

#include <string.h>

static void add_unless_given(command_line *command, const job_settings *settings, char *option,
                             char *value)
{
    if (!convert_option(settings, option))
        ADD_WORDS(command, option, value);
}

static void add_options(command_line *command, const job_settings *settings, graph_slot slot)
{
    ADD_WORDS(command, "-o", new_graph_path(slot).text, "--report", new_report_path(slot).text);
    if (slot.step == STEP_JOIN) {
        add_unless_given(command, settings, "--key", ID_FIELD);
        add_unless_given(command, settings, "--duplicates", "sum");
    }
    word_cursor cursor = {.settings = settings, .step = slot.step};
    for (convert_word word; next_convert_word(&cursor, &word);)
        add_word(command, word.text);
}

command_line convert_command(const job_settings *settings, graph_slot slot)
{
    command_line command = new_command("prgraph-convert", settings);
    add_options(&command, settings, slot);
    return command;
}

prg_status check_convert_options(night *self, graph_slot slot)
{
    command_line command = new_command("prgraph-convert", &self->settings);
    add_word(&command, "--version");
    add_options(&command, &self->settings, slot);
    prg_status status =
        run_child(&command, (child_options){.silent = true}, &self->child_status, &self->error);
    free_command(&command);
    if (self->child_status == EXIT_USAGE)
        return fail(&self->error, PRG_ERR_USAGE,
                    "prgraph-convert does not take PRGRAPH_CONVERT_OPTIONS; the log says why");
    return status;
}

static void take_facts(night *self, const prg_graph *graph, work_record *record)
{
    prg_graph_info info = {.size = sizeof info};
    prg_graph_get_info(graph, &info);
    record->identity = identity_text(info.identity);
    record->nodes = info.nodes;
    record->edges = info.edges;
    const char *warning;
    for (size_t w = 0; (warning = prg_graph_warning(graph, w)); w++)
        messages_add(&self->warnings, warning); /* the programs print them */
}

bool reuse_graph(night *self, graph_slot slot, work_record *record)
{
    prg_graph *graph;
    work_record kept;
    prg_error cause;
    prg_status status = open_kept_graph(self->job, slot, &graph, &kept, &cause);
    bool suits = graph && strcmp(kept.recipe.hex, record->recipe.hex) == 0;
    if (suits && !is_member(slot)) /* a result includes the report */
        suits = file_size(CONVERT_REPORT_NAME) > 0 &&
                (status = prg_graph_verify(graph, &cause)) == PRG_OK;
    if (suits) {
        take_facts(self, graph, record);
        record->ids = kept.ids;
    }
    prg_graph_close(graph);
    if (status == PRG_ERR_CORRUPT)
        warn_of(self, "converting again: %s", cause.message);
    if (suits && !is_member(slot))
        say(NIGHTLY_NAME, "nothing has changed; kept " GRAPH_NAME);
    return suits;
}

static prg_status read_report(const char *path, work_record *record, prg_error *err)
{
    json_file *report = open_json(path);
    if (!report)
        return fail(err, PRG_ERR_IO, "cannot read %s", path);
    uint64_t cut_tables = count_in(report, "tables_without_closing_line");
    record->ids = count_in(report, "articles_with_wikidata_id");
    close_json(report);
    if (cut_tables > 0)
        (void)snprintf(
            record->defect, sizeof record->defect,
            "the closing line \"-- Dump completed\" is missing from %s, and so rows may be too",
            counted(cut_tables, "table", "tables").text);
    return PRG_OK;
}

/* Malformed input is no failure here, but the record's defect. */
static prg_status convert(night *self, graph_slot slot, const command_line *command,
                          work_record *record)
{
    prg_error *err = &self->error;
    TRY(begin_new_graph(slot, err));
    path_text report = new_report_path(slot);
    prg_status status =
        run_child(command, (child_options){.report_path = report.text}, &self->child_status, err);
    if (self->child_status == EXIT_BAD_INPUT) {
        COPY_TEXT(record->defect, err->message);
        return PRG_OK;
    }
    TRY(status);
    TRY(read_report(report.text, record, err));

    prg_graph *graph;
    TRY(prg_graph_open(self->job, new_graph_path(slot).text, &graph, err));
    take_facts(self, graph, record);
    prg_graph_close(graph);
    return PRG_OK;
}

prg_status make_graph(night *self, graph_slot slot, command_line *command, work_record *record)
{
    prg_status status = convert(self, slot, command, record);
    free_command(command);
    if (status == PRG_OK)
        status = judge_graph(self, slot, record);
    if (status == PRG_OK)
        return keep_new_graph(self->job, slot, record, &self->error);
    discard_new_graph(slot);
    return status;
}

#include "nightly/converting.h"

#include "common/program.h"
#include "nightly/child.h"
#include "nightly/dumps.h"
#include "nightly/gate.h"
#include "nightly/json_file.h"
#include "nightly/result.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NEW_REPORT (ATTEMPT "/" CONVERT_REPORT_NAME)
/* A directory with the record of each refused dump, so that none is downloaded again only to be
 * refused again. */
#define REFUSED "refused"

/* Where the graph file really is. GRAPH_PATH may be a link to a larger disk. */
static path_text graph_location(void)
{
    path_text target = {""};
    if (readlink(GRAPH_PATH, target.text, sizeof target.text - 1) <= 0)
        return path_of(GRAPH_PATH);
    path_text resolved;
    return realpath(target.text, resolved.text) ? resolved : target;
}

static path_text new_graph_location(void)
{
    return path_of("%s.new", graph_location().text);
}

static command_line convert_command(const job_settings *settings)
{
    command_line command = new_command("prgraph-convert", settings);
    ADD_WORDS(&command, "-o", new_graph_location().text, "--report", NEW_REPORT);
    /* A conversion that is skipped would not tell the gate what it needs. */
    for (size_t w = 0; w < settings->convert_words.we_wordc; w++)
        if (strcmp(settings->convert_words.we_wordv[w], "--if-changed") != 0)
            add_word(&command, settings->convert_words.we_wordv[w]);
    return command;
}

prg_status check_convert_options(night *self)
{
    command_line command = convert_command(&self->settings);
    add_word(&command, "--version");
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

static bool has_identity(const prg_graph *graph, const char *identity)
{
    prg_graph_info info = {.size = sizeof info};
    prg_graph_get_info(graph, &info);
    return strcmp(identity_text(info.identity).text, identity) == 0;
}

/* Completes the record and returns true if GRAPH_PATH is sound, and was made by its recipe. */
static bool reuse_graph(night *self, work_record *record)
{
    work_record kept;
    if (!read_record(RECORD_NAME, &kept) || strcmp(kept.recipe.hex, record->recipe.hex) != 0 ||
        file_size(CONVERT_REPORT_NAME) == 0)
        return false;
    prg_graph *graph = NULL;
    prg_error cause;
    prg_status status = prg_graph_open(self->job, GRAPH_PATH, &graph, &cause);
    bool is_ours = status == PRG_OK && has_identity(graph, kept.identity.text);
    if (is_ours && (status = prg_graph_verify(graph, &cause)) == PRG_OK)
        take_facts(self, graph, record);
    prg_graph_close(graph);
    if (status == PRG_ERR_CORRUPT)
        warn_of(self, "converting again: %s", cause.message);
    return is_ours && status == PRG_OK;
}

static prg_status note_cut_tables(work_record *record, prg_error *err)
{
    json_file *report = open_json(NEW_REPORT);
    if (!report)
        return fail(err, PRG_ERR_IO, "cannot read %s", NEW_REPORT);
    uint64_t cut_tables = count_in(report, "tables_without_closing_line");
    close_json(report);
    if (cut_tables > 0)
        (void)snprintf(
            record->defect, sizeof record->defect,
            "the closing line \"-- Dump completed\" is missing from %s, and so rows may be too",
            counted(cut_tables, "table", "tables").text);
    return PRG_OK;
}

/* Completes the record. A malformed dump is no failure here, but the record's defect. */
static prg_status convert(night *self, const wiki_dump *dump, const char *new_graph,
                          work_record *record)
{
    prg_error *err = &self->error;
    TRY(begin_attempt(err));
    /* The converter gives its output the owner and permissions of the file that it replaces. */
    TRY(remove_tree(new_graph, err));
    (void)!link(graph_location().text, new_graph);

    command_line command = convert_command(&self->settings);
    for (size_t f = 0; f < dump->list.count; f++)
        add_word(&command, path_of(DOWNLOADS "/%s", dump->list.files[f].name).text);
    prg_status status =
        run_child(&command, (child_options){.report_path = NEW_REPORT}, &self->child_status, err);
    free_command(&command);
    if (self->child_status == EXIT_BAD_INPUT) {
        (void)stpcpy(record->defect, err->message);
        return PRG_OK;
    }
    TRY(status);
    TRY(note_cut_tables(record, err));

    prg_graph *graph;
    TRY(prg_graph_open(self->job, new_graph, &graph, err));
    take_facts(self, graph, record);
    prg_graph_close(graph);
    return PRG_OK;
}

/* The record is written last. If the run dies before that, the old record has another identity than
 * the graph, and so the next run converts again. */
static prg_status keep_graph(night *self, const char *new_graph, const work_record *record)
{
    prg_error *err = &self->error;
    TRY(rename_durably(new_graph, graph_location().text, err));
    TRY(rename_durably(NEW_REPORT, CONVERT_REPORT_NAME, err));
    return write_record(self->job, RECORD_NAME, record, err);
}

static path_text refusal_path(const work_record *record)
{
    return path_of(REFUSED "/%s-%s.json", record->date.text, record->recipe.hex);
}

static void remember_refusal(night *self, const work_record *record)
{
    prg_error cause;
    if (make_directory(REFUSED, &cause) != PRG_OK ||
        write_record(self->job, refusal_path(record).text, record, &cause) != PRG_OK)
        warn_of(self, "%s", cause.message);
}

prg_status forget_refusals(prg_error *err)
{
    return remove_tree(REFUSED, err);
}

static prg_status make_graph(night *self, const wiki_dump *dump, work_record *record)
{
    path_text new_graph = new_graph_location();
    prg_status status = convert(self, dump, new_graph.text, record);
    if (status == PRG_OK && (status = judge_graph(self, record)) == PRG_ERR_INPUT)
        remember_refusal(self, record);
    if (status == PRG_OK)
        return keep_graph(self, new_graph.text, record);
    (void)unlink(new_graph.text);
    return status;
}

prg_status prepare_graph(night *self, wiki_dump *dump, work_record *record)
{
    if (reuse_graph(self, record)) {
        say(NIGHTLY_NAME, "nothing has changed; kept " GRAPH_PATH);
        return judge_graph(self, record);
    }
    /* A refused dump that is still at hand is converted again, in case the fault was not its own.
     * Another is judged by its record, since the limit or the published result may have changed. */
    work_record refused;
    if (!is_downloaded(dump) && read_record(refusal_path(record).text, &refused))
        TRY(judge_graph(self, &refused));
    TRY(download_dump(&self->mirror, dump, &self->error));
    return dump->lacks[0] ? PRG_OK : make_graph(self, dump, record);
}

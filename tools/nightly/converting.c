#include "nightly/converting.h"

#include "common/program.h"
#include "nightly/child.h"
#include "nightly/dumps.h"
#include "nightly/json_file.h"
#include "nightly/result.h"

#include <inttypes.h>
#include <string.h>

#define NEW_GRAPH ATTEMPT "/" GRAPH_PATH
#define NEW_REPORT ATTEMPT "/" CONVERT_REPORT_NAME

static command_line convert_command(const job_settings *settings)
{
    command_line command = new_command("prgraph-convert", settings);
    ADD_WORDS(&command, "-o", NEW_GRAPH, "--report", NEW_REPORT);
    add_words(&command, settings->convert_words.we_wordv);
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

/* The gate */

static prg_status refuse(night *self, const work_record *record, const char *reason)
{
    return fail(&self->error, PRG_ERR_INPUT, "the dump of %s is refused: %s", record->date.text,
                reason);
}

static prg_status check_shrinkage(night *self, const work_record *record, const char *what,
                                  uint64_t count, uint64_t published_count)
{
    double loss =
        count < published_count ? (double)(published_count - count) / (double)published_count : 0;
    if (loss <= self->settings.max_shrink)
        return PRG_OK;
    return refuse(self, record,
                  path_of("its graph has %s %s, %.1f%% fewer than the %s of %s; if that is right, "
                          "run once with PRGRAPH_MAX_SHRINK=1",
                          count_text(count).text, what, 100 * loss,
                          count_text(published_count).text, self->published.date.text)
                      .text);
}

static prg_status check_size(night *self, const work_record *record)
{
    const work_record *published = &self->published;
    if (record->edges == 0)
        return refuse(self, record, "its graph has no edges");
    if (!published->date.text[0])
        return PRG_OK;
    if (!same_series(published, &self->settings) ||
        strcmp(published->options.hex, record->options.hex) != 0) {
        warn_of(self,
                "the graph of %s is not checked for shrinking, since the published one is of "
                "another wiki, source or PRGRAPH_CONVERT_OPTIONS",
                record->date.text);
        return PRG_OK;
    }
    TRY(check_shrinkage(self, record, "nodes", record->nodes, published->nodes));
    return check_shrinkage(self, record, "edges", record->edges, published->edges);
}

static prg_status check_closing_lines(night *self, const work_record *record)
{
    json_file *report = open_json(NEW_REPORT);
    bool readable = report != NULL;
    uint64_t cut_tables = count_in(report, "tables_without_closing_line");
    close_json(report);
    if (!readable)
        return fail(&self->error, PRG_ERR_IO, "cannot read " NEW_REPORT);
    if (cut_tables == 0)
        return PRG_OK;
    return refuse(self, record,
                  path_of("the closing line \"-- Dump completed\" is missing from %s, and so rows "
                          "may be too",
                          counted(cut_tables, "table", "tables").text)
                      .text);
}

/* Graphs */

static void take_facts(night *self, const prg_graph *graph, work_record *record)
{
    prg_graph_info info = {.size = sizeof info};
    prg_graph_get_info(graph, &info);
    (void)snprintf(record->identity, sizeof record->identity, "%016" PRIx64, info.identity);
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
    return strcmp(path_of("%016" PRIx64, info.identity).text, identity) == 0;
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
    bool is_ours = status == PRG_OK && has_identity(graph, kept.identity);
    if (is_ours && (status = prg_graph_verify(graph, &cause)) == PRG_OK)
        take_facts(self, graph, record);
    prg_graph_close(graph);
    if (status == PRG_ERR_CORRUPT)
        warn_of(self, "converting again: %s", cause.message);
    return is_ours && status == PRG_OK;
}

static prg_status convert(night *self, const wiki_dump *dump, work_record *record)
{
    prg_error *err = &self->error;
    TRY(begin_attempt(err));
    command_line command = convert_command(&self->settings);
    for (size_t f = 0; f < dump->list.count; f++)
        add_word(&command, path_of(DOWNLOADS "/%s", dump->list.files[f].name).text);
    prg_status status =
        run_child(&command, (child_options){.report_path = NEW_REPORT}, &self->child_status, err);
    free_command(&command);
    if (self->child_status == EXIT_BAD_INPUT)
        return refuse(self, record, path_of("%s", err->message).text);
    TRY(status);

    prg_graph *graph;
    TRY(prg_graph_open(self->job, NEW_GRAPH, &graph, err));
    take_facts(self, graph, record);
    prg_graph_close(graph);
    return PRG_OK;
}

/* The record goes last. Until then the old one names another identity, and so counts for nothing.
 */
static prg_status keep_graph(night *self, const work_record *record)
{
    prg_error *err = &self->error;
    TRY(rename_durably(NEW_GRAPH, GRAPH_PATH, err));
    TRY(rename_durably(NEW_REPORT, CONVERT_REPORT_NAME, err));
    return write_record(self->job, RECORD_NAME, record, err);
}

prg_status prepare_graph(night *self, wiki_dump *dump, work_record *record)
{
    if (reuse_graph(self, record)) {
        say(NIGHTLY_NAME, "nothing has changed; kept " GRAPH_PATH);
        return check_size(self, record);
    }
    TRY(download_dump(&self->mirror, dump, &self->error));
    if (dump->lacks[0])
        return PRG_OK;
    TRY(convert(self, dump, record));
    TRY(check_closing_lines(self, record));
    TRY(check_size(self, record));
    return keep_graph(self, record);
}

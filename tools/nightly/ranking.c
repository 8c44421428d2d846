#include "nightly/ranking.h"

#include "nightly/child.h"
#include "nightly/recipe.h"
#include "nightly/result.h"
#include "run/run_options.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NEW_REPORT ATTEMPT "/" RUN_REPORT_NAME
#define PUBLISHED_RANKS CURRENT "/" RANKS_NAME

static command_line run_command(const job_settings *settings, bool from_published)
{
    command_line command = new_command("prgraph-run", settings);
    ADD_WORDS(&command, GRAPH_NAME, "--checkpoint", "checkpoint", "-o", ATTEMPT "/" RANKS_NAME,
              "--report", NEW_REPORT, "--html", ATTEMPT "/" PAGE_NAME);
    if (from_published)
        ADD_WORDS(&command, "--start", PUBLISHED_RANKS);
    add_words(&command, settings->run_words);
    return command;
}

static bool asks_for_field(const run_options *options, const char *field)
{
    for (size_t f = 0; f < options->fields.count; f++)
        if (strcmp(options->fields.words[f], field) == 0)
            return true;
    return false;
}

static void note_run_options(night *self, const run_options *options)
{
    self->seeds_path = path_of("%s", options->seeds_path ? options->seeds_path : "");
    self->only_path = path_of("%s", options->only_path ? options->only_path : "");
    self->has_own_start = options->start_path != NULL;
    bool has_names_and_scores = options->fields.count == 0 || (asks_for_field(options, "name") &&
                                                               asks_for_field(options, "score"));
    self->ranks_are_partial = options->only_path || !has_names_and_scores;
    self->uses_ids |= asks_for_field(options, ID_FIELD);
}

prg_status check_run_options(night *self)
{
    command_line command = run_command(&self->settings, false);
    program parser = {.name = "prgraph-run", .introduction = "The options of prgraph-run:\n"};
    run_options options = {0};
    prg_status status = command.out_of_memory ? fail_for_memory(&parser.error)
                                              : run_options_parse(&options, &parser, command.words);
    if (status == PRG_OK && parser.answered)
        status = fail(&parser.error, PRG_ERR_INPUT,
                      "--help and --version are refused, since they give no ranks");
    if (status == PRG_OK)
        note_run_options(self, &options);
    run_options_free(&options);
    free(parser.operands.words);
    free_command(&command);
    if (status == PRG_OK)
        return PRG_OK;
    return fail(&self->error, status, "in the options for prgraph-run: %s", parser.error.message);
}

/* The content of the file MADE_FROM_NAME: the date, the identity, and the options quoted as for a
 * shell. For the caller to free, or NULL. */
static char *describe_origin(const job_settings *settings, const work_record *record)
{
    char *line = NULL;
    size_t bytes;
    FILE *out = open_memstream(&line, &bytes);
    if (!out)
        return NULL;
    (void)fprintf(out, "%s %s ", record->date.text, record->identity.text);
    for (char *const *word = settings->run_words; *word; word++) {
        (void)fputs(word == settings->run_words ? "'" : " '", out);
        for (const char *c = *word; *c; c++)
            (void)(*c == '\'' ? fputs("'\\''", out) : fputc(*c, out));
        (void)fputc('\'', out);
    }
    (void)fputc('\n', out);
    if (fclose(out) == 0)
        return line;
    free(line);
    return NULL;
}

static bool is_up_to_date(const night *self, const work_record *record, const char *made_from)
{
    char *published = read_small_file(CURRENT "/" MADE_FROM_NAME);
    bool same = published && strcmp(published, made_from) == 0 &&
                strcmp(self->published.recipe.hex, record->recipe.hex) == 0 &&
                strcmp(self->published.seeds.hex, record->seeds.hex) == 0 &&
                strcmp(self->published.only.hex, record->only.hex) == 0;
    free(published);
    return same;
}

static prg_status rank(night *self, graph_slot slot, bool from_published, const char *made_from)
{
    prg_error *err = &self->error;
    TRY(begin_attempt(slot, err));
    TRY(copy_text_file(self->job, CONVERT_REPORT_NAME, ATTEMPT "/" CONVERT_REPORT_NAME, err));
    TRY(write_small_file(self->job, ATTEMPT "/" MADE_FROM_NAME, made_from, err));
    command_line command = run_command(&self->settings, from_published);
    prg_status status =
        run_child(&command, (child_options){.report_path = NEW_REPORT}, &self->child_status, err);
    free_command(&command);
    return status;
}

/* The page's movers are measured from the start. Ranks that leave nodes out, or name them in
 * another way, would show those nodes as new. */
static bool can_start_from_published(const night *self, const work_record *record,
                                     result_state state)
{
    return !self->has_own_start && (state == RESULT_WHOLE || state == RESULT_UNCHECKED) &&
           !self->published.partial && strcmp(self->published.key, record->key) == 0;
}

static prg_status make_result(night *self, graph_slot slot, const work_record *record,
                              result_state state, const char *made_from)
{
    bool from_published = can_start_from_published(self, record, state);
    prg_status status = rank(self, slot, from_published, made_from);
    /* Ranks that cannot be read back must not stop every later run. */
    if (from_published && self->child_status == EXIT_BAD_INPUT &&
        (state == RESULT_UNCHECKED || strstr(self->error.message, PUBLISHED_RANKS))) {
        warn_of(self, "ranking again without the last result: %s", self->error.message);
        status = rank(self, slot, false, made_from);
    }
    return status;
}

static phrase subject_of(const work_record *record, member_records members)
{
    phrase date;
    COPY_TEXT(date.text, record->date.text);
    return members.count > 0 ? counted(members.count, "wiki", "wikis") : date;
}

static prg_status publish_result(night *self, const work_record *record, member_records members)
{
    prg_error leftover;
    TRY(publish(self->job, record, members, &leftover, &self->error));
    self->has_published = true;
    if (leftover.status != PRG_OK)
        warn_of(self, "%s", leftover.message);
    path_text directory = {"."};
    (void)!getcwd(directory.text, sizeof directory.text);
    say(NIGHTLY_NAME, "published the ranks of %s in %s/" CURRENT, subject_of(record, members).text,
        directory.text);
    return PRG_OK;
}

prg_status update_ranks(night *self, graph_slot slot, work_record *record, member_records members)
{
    prg_error *err = &self->error;
    TRY(checksum_of_input(self->seeds_path.text, &record->seeds, err));
    TRY(checksum_of_input(self->only_path.text, &record->only, err));
    record->partial = self->ranks_are_partial;
    result_state state;
    const char *damaged_name;
    TRY(inspect_published(&state, &damaged_name, err));
    if (state == RESULT_DAMAGED)
        warn_of(self, CURRENT "/%s is missing or has been changed, so the result is made again",
                damaged_name);

    char *made_from = describe_origin(&self->settings, record);
    if (!made_from)
        return fail_for_memory(err);
    prg_status status = PRG_OK;
    if (state == RESULT_WHOLE && is_up_to_date(self, record, made_from))
        say(NIGHTLY_NAME, "the ranks of %s are up to date", subject_of(record, members).text);
    else if ((status = make_result(self, slot, record, state, made_from)) == PRG_OK)
        status = publish_result(self, record, members);
    free(made_from);
    return status;
}

#include "nightly/ranking.h"

#include "nightly/child.h"
#include "nightly/converting.h"
#include "nightly/result.h"
#include "run/run_options.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NEW_REPORT ATTEMPT "/" RUN_REPORT_NAME

static command_line run_command(const job_settings *settings, bool from_published)
{
    command_line command = new_command("prgraph-run", settings);
    ADD_WORDS(&command, GRAPH_PATH, "--checkpoint", "checkpoint", "-o", ATTEMPT "/" RANKS_NAME,
              "--report", NEW_REPORT, "--html", ATTEMPT "/" PAGE_NAME);
    if (from_published)
        ADD_WORDS(&command, "--start", CURRENT "/" RANKS_NAME);
    add_words(&command, settings->run_words);
    return command;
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
    if (status == PRG_OK && options.seeds_path)
        self->seeds_path = path_of("%s", options.seeds_path);
    self->has_own_start = options.start_path != NULL;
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
    /* Seeds that come through a pipe may be others each time. */
    if (self->seeds_path.text[0] && !record->seeds.hex[0])
        return false;
    char *published = read_small_file(CURRENT "/" MADE_FROM_NAME);
    bool same = published && strcmp(published, made_from) == 0 &&
                strcmp(self->published.recipe.hex, record->recipe.hex) == 0 &&
                strcmp(self->published.seeds.hex, record->seeds.hex) == 0;
    free(published);
    return same;
}

static prg_status rank(night *self, bool from_published, const char *made_from)
{
    prg_error *err = &self->error;
    TRY(begin_attempt(err));
    TRY(copy_text_file(self->job, CONVERT_REPORT_NAME, ATTEMPT "/" CONVERT_REPORT_NAME, err));
    TRY(write_small_file(self->job, ATTEMPT "/" MADE_FROM_NAME, made_from, err));
    command_line command = run_command(&self->settings, from_published);
    prg_status status =
        run_child(&command, (child_options){.report_path = NEW_REPORT}, &self->child_status, err);
    free_command(&command);
    return status;
}

static prg_status rank_and_publish(night *self, const work_record *record, result_state state,
                                   const char *made_from)
{
    bool from_published =
        !self->has_own_start && (state == RESULT_WHOLE || state == RESULT_UNCHECKED);
    prg_status status = rank(self, from_published, made_from);
    /* Ranks that could not be checked may be malformed, and must not stop every later run. */
    if (from_published && state == RESULT_UNCHECKED && self->child_status == EXIT_BAD_INPUT) {
        warn_of(self, "ranking again without the last result: %s", self->error.message);
        status = rank(self, false, made_from);
    }
    TRY(status);

    prg_error leftover;
    TRY(publish(self->job, record, &leftover, &self->error));
    self->has_published = true;
    if (leftover.status != PRG_OK)
        warn_of(self, "%s", leftover.message);
    path_text directory = {"."};
    (void)!getcwd(directory.text, sizeof directory.text);
    say(NIGHTLY_NAME, "published the ranks of %s in %s/" CURRENT, record->date.text,
        directory.text);
    return PRG_OK;
}

prg_status update_ranks(night *self, work_record *record)
{
    prg_error *err = &self->error;
    if (is_regular_file(self->seeds_path.text))
        TRY(checksum_of_file(CHECKSUM_SHA256, self->seeds_path.text, &record->seeds, err));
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
        say(NIGHTLY_NAME, "the ranks of %s are up to date", record->date.text);
    else
        status = rank_and_publish(self, record, state, made_from);
    free(made_from);
    return status;
}

#include "nightly/joining.h"

#include "common/program.h"
#include "common/signals.h"
#include "nightly/converting.h"
#include "nightly/dumps.h"
#include "nightly/gate.h"
#include "nightly/ranking.h"
#include "nightly/recipe.h"
#include "nightly/result.h"
#include "nightly/update.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#define MOST_NAMED_WIKIS 5

static const graph_slot join_slot = {JOINED_WIKIS, STEP_JOIN};

/* The arrays have an entry for each wiki of the settings. */
typedef struct {
    work_record *published; /* as the run began; zeroed for a wiki that the result lacks */
    work_record *graphs;    /* to be joined; zeroed for a wiki that has none */
    bool *is_updated;
    checksum options; /* that those must have */
} join_state;

static graph_slot member_slot(const night *self, size_t wiki)
{
    return (graph_slot){self->settings.wikis[wiki].text, STEP_MEMBER};
}

/* Messages */

/* "dewiki, frwiki and 3 more" */
typedef struct {
    size_t count;
    size_t first;
    path_text names;
} wiki_mentions;

static void mention(wiki_mentions *list, const night *self, size_t wiki)
{
    if (list->count++ == 0)
        list->first = wiki;
    if (list->count <= MOST_NAMED_WIKIS)
        list->names = path_of("%s%s%s", list->names.text, list->count > 1 ? ", " : "",
                              self->settings.wikis[wiki].text);
}

static path_text mentions_text(const wiki_mentions *list)
{
    return list->count <= MOST_NAMED_WIKIS
               ? list->names
               : path_of("%s and %zu more", list->names.text, list->count - MOST_NAMED_WIKIS);
}

/* Ends with the cause for the first of them. status.json has the others. */
static prg_status fail_for_wikis(const night *self, const char *what, const wiki_mentions *list,
                                 prg_error *err)
{
    const char *cause = self->wiki_errors[list->first].message;
    if (list->count == 1)
        return fail(err, PRG_ERR_IO, "%s %s: %s", what, list->names.text, cause);
    return fail(err, PRG_ERR_IO, "%s %s; %s: %s", what, mentions_text(list).text,
                self->settings.wikis[list->first].text, cause);
}

prg_status check_wiki_errors(const night *self, prg_error *err)
{
    wiki_mentions failed = {0};
    for (size_t w = 0; w < self->settings.wiki_count; w++)
        if (self->wiki_errors[w].status != PRG_OK)
            mention(&failed, self, w);
    return failed.count ? fail_for_wikis(self, "not up to date:", &failed, err) : PRG_OK;
}

/* The wikis' graphs */

/* Fails only for what would fail every wiki: a signal, or options that the converter rejects. */
static prg_status update_member(night *self, join_state *join, size_t wiki)
{
    graph_slot slot = member_slot(self, wiki);
    self->subject = slot.wiki;
    prg_status status = update(self, slot, &join->published[wiki]);
    self->subject = NULL;
    TRY(check_signals(&self->error));
    if (self->child_status == EXIT_USAGE)
        return status;
    self->child_status = EXIT_DONE;
    join->is_updated[wiki] = true;

    prg_error *failure = &self->wiki_errors[wiki];
    *failure = status == PRG_OK ? (prg_error){0} : self->error;
    prg_graph *graph;
    work_record *record = &join->graphs[wiki];
    prg_error cause;
    if (open_kept_graph(self->job, slot, &graph, record, &cause) != PRG_OK && status == PRG_OK)
        *failure = cause;
    prg_graph_close(graph);
    if (strcmp(record->options.hex, join->options.hex) != 0)
        *record = (work_record){0};
    if (failure->status != PRG_OK)
        say(NIGHTLY_NAME, "%s: %s", slot.wiki, failure->message);
    return PRG_OK;
}

/* The graph of a wiki that has left the list stays, since it may come back. Its downloads go. */
static prg_status remove_former_downloads(night *self)
{
    glob_t slots = {0};
    (void)glob(MEMBERS "/*", 0, NULL, &slots);
    prg_status status = PRG_OK;
    for (size_t s = 0; s < slots.gl_pathc && status == PRG_OK; s++) {
        const char *wiki = last_component(slots.gl_pathv[s]);
        if (!has_wiki(&self->settings, wiki))
            status = remove_downloads(wiki, &self->error);
    }
    globfree(&slots);
    return status;
}

static prg_status update_members(night *self, join_state *join)
{
    const job_settings *settings = &self->settings;
    TRY(remove_former_downloads(self));
    /* What an earlier run left on the disk is used up before more is fetched. */
    for (size_t w = 0; w < settings->wiki_count; w++)
        if (has_downloads(settings->wikis[w].text))
            TRY(update_member(self, join, w));
    for (size_t w = 0; w < settings->wiki_count; w++)
        if (!join->is_updated[w])
            TRY(update_member(self, join, w));
    return PRG_OK;
}

static prg_status verify_member(night *self, graph_slot slot, prg_error *err)
{
    prg_graph *graph;
    TRY(prg_graph_open(self->job, slot_path(slot, GRAPH_NAME).text, &graph, err));
    prg_status status = prg_graph_verify(graph, err);
    prg_graph_close(graph);
    return status;
}

/* A damaged graph would fail the join, and every later one. */
static prg_status mend_members(night *self, join_state *join)
{
    for (size_t w = 0; w < self->settings.wiki_count; w++) {
        graph_slot slot = member_slot(self, w);
        prg_error cause;
        if (verify_member(self, slot, &cause) != PRG_ERR_CORRUPT)
            continue;
        warn_of(self, "%s: converting again: %s", slot.wiki, cause.message);
        TRY(remove_graph(slot, &self->error));
        TRY(update_member(self, join, w));
    }
    return PRG_OK;
}

/* The join */

static prg_status plan(night *self, const join_state *join, work_record *record)
{
    wiki_mentions lacking = {0};
    for (size_t w = 0; w < self->settings.wiki_count; w++)
        if (!join->graphs[w].date.text[0])
            mention(&lacking, self, w);
    if (lacking.count > 0)
        return fail_for_wikis(self,
                              "nothing is published, as there is no graph of these options for",
                              &lacking, &self->error);
    return plan_join(&self->settings, join->graphs, record, &self->error);
}

static prg_status prepare_joined_graph(night *self, join_state *join, work_record *record)
{
    TRY(open_slot(self->job, join_slot, &self->error));
    TRY(plan(self, join, record));
    if (reuse_graph(self, join_slot, record))
        return judge_graph(self, join_slot, record);
    TRY(mend_members(self, join));
    TRY(plan(self, join, record));
    command_line command = convert_command(&self->settings, join_slot);
    for (size_t w = 0; w < self->settings.wiki_count; w++)
        add_word(&command, slot_path(member_slot(self, w), GRAPH_NAME).text);
    return make_graph(self, join_slot, &command, record);
}

static prg_status join_and_rank(night *self, join_state *join)
{
    TRY(check_convert_options(self, member_slot(self, 0)));
    TRY(check_convert_options(self, join_slot));
    TRY(checksum_of_member_options(&self->settings, &join->options, &self->error));
    read_published_wikis(&self->settings, join->published);
    TRY(update_members(self, join));

    work_record record;
    TRY(prepare_joined_graph(self, join, &record));
    member_records members = {join->graphs, self->settings.wiki_count};
    TRY(update_ranks(self, join_slot, &record, members));
    return remove_tree(ATTEMPT, &self->error);
}

prg_status update_join(night *self)
{
    size_t count = self->settings.wiki_count;
    join_state join = {.published = calloc(count, sizeof *join.published),
                       .graphs = calloc(count, sizeof *join.graphs),
                       .is_updated = calloc(count, sizeof *join.is_updated)};
    prg_status status = join.published && join.graphs && join.is_updated
                            ? join_and_rank(self, &join)
                            : fail_for_memory(&self->error);
    free(join.published);
    free(join.graphs);
    free(join.is_updated);
    return status;
}

/* replay.c: the states that a cut could leave, after each event of a history. */
#include "support/power_cut.h"
#include "support/power_cut/image.h"

#define MAX_COMBINED 6
#define MAX_STATES 20000

/* What becomes of the bytes that were written and not synced. */
typedef enum { BYTES_LOST, BYTES_TORN, BYTES_KEPT, BYTES_FATES } bytes_fate;

typedef struct {
    const disk_history *history;
    unsigned ignored; /* a bit for each kind of event */
    power_cut_check *check;
    void *context;

    size_t played; /* events */
    disk_content written[MAX_DISK_NODES];
    disk_content synced[MAX_DISK_NODES];
    size_t unsynced[MAX_DISK_EVENTS]; /* the first event of each change that is not yet durable */
    size_t unsynced_count;

    bool lost[MAX_DISK_EVENTS]; /* in the state at hand, by the first event of a change */
    disk_image image;
    uint64_t hashes[MAX_STATES]; /* of the states that were checked */
    size_t state_count;
    const char *complaint;
} replay;

static void sync_directory(replay *self, disk_node directory)
{
    const disk_history *history = self->history;
    size_t left = 0;
    for (size_t u = 0; u < self->unsynced_count; u++)
        if (history->entries[history->events[self->unsynced[u]].entry].directory != directory)
            self->unsynced[left++] = self->unsynced[u];
    self->unsynced_count = left;
}

static void play_event(replay *self)
{
    size_t at = self->played++;
    const disk_event *event = &self->history->events[at];
    if (self->ignored >> event->kind & 1)
        return;
    switch (event->kind) {
    case WRITTEN:
        self->written[event->node] = event->content;
        break;
    case NAMED:
        if (!event->continues)
            self->unsynced[self->unsynced_count++] = at;
        break;
    case DIRECTORY_SYNCED:
        sync_directory(self, event->node);
        self->synced[event->node] = self->written[event->node];
        break;
    case FILE_SYNCED:
        self->synced[event->node] = self->written[event->node];
        break;
    case ALL_SYNCED:
        memcpy(self->synced, self->written, sizeof self->synced);
        self->unsynced_count = 0;
        break;
    }
}

/* A torn file has the bytes that the two versions share, and half of the rest. */
static disk_content after_cut(disk_content synced, disk_content written, bytes_fate fate)
{
    if (fate != BYTES_TORN)
        return fate == BYTES_LOST ? synced : written;
    size_t shared = written.bytes == synced.bytes ? written.length : 0;
    while (shared < prg_min(synced.length, written.length) &&
           synced.bytes[shared] == written.bytes[shared])
        shared++;
    written.length = shared + (written.length - shared) / 2;
    return written;
}

static void compose_image(replay *self, bytes_fate fate)
{
    const disk_history *history = self->history;
    for (size_t n = 0; n < history->node_count; n++)
        self->image.contents[n] = after_cut(self->synced[n], self->written[n], fate);
    for (size_t e = 0; e < history->entry_count; e++)
        self->image.leads_to[e] = NO_NODE;
    bool lost = false;
    for (size_t at = 0; at < self->played; at++) {
        const disk_event *event = &history->events[at];
        lost = event->continues ? lost : self->lost[at];
        if (event->kind == NAMED && !lost)
            self->image.leads_to[event->entry] = event->node;
    }
}

static const char *describe_change(const disk_history *history, size_t at)
{
    const disk_event *event = &history->events[at];
    return test_format("%s %s", event->node == NO_NODE ? "removing" : "naming",
                       history->entries[event->entry].path);
}

static const char *describe_cut(const replay *self, power_cut cut, bytes_fate fate)
{
    static const char *const fates[] = {"lost", "torn", "kept"};
    const disk_history *history = self->history;
    const char *moment = "before any name changed";
    const char *losses = "";
    for (size_t at = history->first_event; at < self->played; at++) {
        if (history->events[at].kind == NAMED && !history->events[at].continues)
            moment = test_format("after %s", describe_change(history, at));
        if (self->lost[at])
            losses = test_format("%s, %s undone", losses, describe_change(history, at));
    }
    return test_format("a power cut %s, with unsynced bytes %s%s",
                       cut.finished ? "after the exit" : moment, fates[fate], losses);
}

static bool is_new_state(replay *self, uint64_t hash)
{
    for (size_t s = 0; s < self->state_count; s++)
        if (self->hashes[s] == hash)
            return false;
    cr_assert_lt(self->state_count, MAX_STATES, "too many states");
    self->hashes[self->state_count++] = hash;
    return true;
}

static void check_state(replay *self, power_cut cut, bytes_fate fate)
{
    compose_image(self, fate);
    if (self->complaint || !is_new_state(self, hash_image(&self->image) + cut.finished))
        return;
    build_image(&self->image);
    const char *complaint = self->check(self->context, cut);
    if (complaint)
        self->complaint = test_format("%s: %s", describe_cut(self, cut, fate), complaint);
}

/* Whether trial number `trial` loses change number `change`, of `count` unsynced ones. */
static bool is_lost(size_t trial, size_t change, size_t count)
{
    if (count <= MAX_COMBINED)
        return trial >> change & 1;
    size_t chosen = trial / 3;
    return trial % 3 == 0 ? change >= chosen : trial % 3 == 1 ? change == chosen : change != chosen;
}

static void cut_now(replay *self, power_cut cut)
{
    size_t count = self->unsynced_count;
    size_t trials = count <= MAX_COMBINED ? (size_t)1 << count : 3 * count + 1;
    for (size_t trial = 0; trial < trials; trial++) {
        for (size_t u = 0; u < count; u++)
            self->lost[self->unsynced[u]] = is_lost(trial, u, count);
        for (bytes_fate fate = 0; fate < BYTES_FATES; fate++)
            check_state(self, cut, fate);
    }
    memset(self->lost, 0, sizeof self->lost);
}

static const replay *play(const disk_history *history, unsigned ignored, power_cut_check *check,
                          void *context)
{
    replay *self = test_alloc(sizeof *self);
    self->history = self->image.history = history;
    self->ignored = ignored;
    self->check = check;
    self->context = context;
    memcpy(self->written, history->blanks, sizeof self->written);
    memcpy(self->synced, history->blanks, sizeof self->synced);

    while (self->played < history->event_count) {
        if (self->played >= history->first_event && !history->events[self->played].continues)
            cut_now(self, (power_cut){.finished = false});
        play_event(self);
    }
    cut_now(self, (power_cut){.finished = true});
    compose_image(self, BYTES_KEPT);
    build_image(&self->image);
    return self;
}

size_t for_each_power_cut(const disk_history *history, power_cut_check *check, void *context)
{
    const replay *done = play(history, 0, check, context);
    cr_assert_null(done->complaint, "`%s`: %s", history->result.command, done->complaint);
    return done->state_count;
}

const char *complaint_without(const disk_history *history, disk_event_kind ignored,
                              power_cut_check *check, void *context)
{
    return play(history, 1U << ignored, check, context)->complaint;
}

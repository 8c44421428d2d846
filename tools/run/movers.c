#include "run/movers.h"

#include <math.h>
#include <string.h>

/* A file of ranks does not say how accurate it is. It is taken to have this run's tolerance, but
 * no better than the default one. */
#define LEAST_EARLIER_ERROR 1e-6

/* Names can be long, so the report gets each node as it comes, and keeps none. */
typedef struct {
    json_writer *report;
    page_facts *facts;
    size_t lists_begun; /* in the report, where the last of them is still open */
} mover_writer;

static bool is_utf8(const unsigned char *at)
{
    static const unsigned least_codes[] = {0, 0x80, 0x800, 0x10000};
    while (*at) {
        unsigned lead = *at++;
        if (lead < 0x80)
            continue;
        if (lead < 0xC0 || lead >= 0xF8)
            return false;
        unsigned more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
        unsigned code = lead & (0x3FU >> more);
        for (unsigned i = 0; i < more; i++) {
            if ((*at & 0xC0) != 0x80)
                return false;
            code = code << 6 | (*at++ & 0x3FU);
        }
        if (code < least_codes[more] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return false;
    }
    return true;
}

/* As in JSON ranks: a name that a JSON string cannot hold comes in hexadecimal too. */
static void report_name(json_writer *report, prg_name name)
{
    char text[2 * PRG_MAX_NAME_BYTES + 1];
    memcpy(text, name.bytes, name.length);
    text[name.length] = '\0';
    json_string(report, "name", text);
    if (is_utf8((const unsigned char *)text))
        return;
    for (size_t at = 0; at < name.length; at++)
        (void)snprintf(text + 2 * at, 3, "%02X", (unsigned char)name.bytes[at]);
    json_string(report, "name_hex", text);
}

static void report_change(json_writer *report, const prg_change *change)
{
    json_begin_object(report, NULL);
    report_name(report, change->name);
    if (change->place > 0) {
        json_number(report, "score", change->score);
        json_count(report, "place", change->place);
        json_count(report, "ties", change->ties);
    }
    if (change->earlier_place > 0) {
        json_number(report, "earlier_score", change->earlier_score);
        json_count(report, "earlier_place", change->earlier_place);
        json_count(report, "earlier_ties", change->earlier_ties);
    }
    if (change->place > 0 && change->earlier_place > 0)
        json_number(report, "factor", change->factor);
    json_end_object(report);
}

/* Makes the list of this kind the open one. Those that it passes on the way stay empty. */
static void advance_to(mover_writer *self, prg_change_kind kind)
{
    static const char *const keys[MOVER_LISTS] = {"up", "down", "came", "went"};
    while (self->lists_begun <= kind) {
        if (self->lists_begun == 0)
            json_begin_object(self->report, "movers");
        else
            json_end_array(self->report);
        json_begin_array(self->report, keys[self->lists_begun++]);
    }
}

static void note_change(void *user, const prg_change *change)
{
    mover_writer *self = user;
    advance_to(self, change->kind);
    report_change(self->report, change);
    note_mover(self->facts, change);
}

static void report_summary(json_writer *report, const prg_compare_summary *summary)
{
    json_count(report, "up_count", summary->up);
    json_count(report, "down_count", summary->down);
    json_count(report, "came_count", summary->came);
    json_count(report, "went_count", summary->went);
    json_number(report, "drift", summary->drift);
    json_number(report, "noise", summary->noise);
}

prg_status note_movers(program *self, page_facts *facts, prg_ranks *ranks, prg_baseline *baseline)
{
    mover_writer writer = {.report = &self->report, .facts = facts};
    prg_compare_options options = {.size = sizeof options,
                                   .limit = MOST_PAGE_MOVERS,
                                   .earlier_error =
                                       fmax(facts->options->rank.tolerance, LEAST_EARLIER_ERROR)};
    facts->comparison.size = sizeof facts->comparison;
    prg_status status = prg_ranks_compare(ranks, baseline, &options, note_change, &writer,
                                          &facts->comparison, &self->error);
    facts->compared = status == PRG_OK;

    /* The report is written after a failure too, so close whatever is open. */
    if (facts->compared)
        advance_to(&writer, PRG_CHANGE_WENT);
    if (writer.lists_begun > 0) {
        json_end_array(writer.report);
        if (facts->compared)
            report_summary(writer.report, &facts->comparison);
        json_end_object(writer.report);
    }
    return status;
}

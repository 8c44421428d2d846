#include "common/progress.h"

#include "common/console.h"
#include "common/units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REDRAW_SECONDS 0.1
#define LOG_SECONDS 60.0
#define NOTABLE_SECONDS 1.0
#define GAUGE_CELLS 20
#define NARROW_GAUGE_CELLS 8
#define ERASE_BELOW "\033[J"

/* In the order shown, which is also the order of usefulness. */
enum { SHARE, TIME_LEFT, AMOUNT, RATE, FIGURES };

typedef struct {
    char text[FIGURES][3 * sizeof(phrase)]; /* empty if not known */
} figures;

progress_display progress_open(const char *program_name)
{
    const char *kind = getenv("TERM");
    const char *no_color = getenv("NO_COLOR");
    return (progress_display){.program_name = program_name,
                              .terminal =
                                  isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0),
                              .color = !no_color || !no_color[0]};
}

static double share_done(const prg_progress *progress)
{
    return progress->done < progress->total ? (double)progress->done / (double)progress->total : 1;
}

static void describe_amount(const prg_progress *progress, double seconds, figures *known)
{
    const size_t capacity = sizeof known->text[0];
    char *amount = known->text[AMOUNT];
    char *rate = known->text[RATE];
    double done = (double)progress->done;

    if (progress->unit == PRG_UNIT_PASSES) {
        (void)snprintf(amount, capacity, "pass %s, bound %s", count_text(progress->done).text,
                       bound_text(progress->error_bound).text);
        (void)snprintf(rate, capacity, "%.2g s/pass", seconds / done);
    } else if (progress->unit == PRG_UNIT_BYTES) {
        (void)snprintf(amount, capacity, "%s", size_text(done).text);
        (void)snprintf(rate, capacity, "%s/s", size_text(done / seconds).text);
    } else {
        (void)snprintf(amount, capacity, "%s %s", rough_count_text(done).text,
                       progress->unit == PRG_UNIT_EDGES ? "edges" : "nodes");
        (void)snprintf(rate, capacity, "%s/s", rough_count_text(done / seconds).text);
    }
}

static figures describe(const prg_progress *progress, double seconds)
{
    figures known = {0};
    const size_t capacity = sizeof known.text[0];
    if (progress->done == 0)
        return known;
    describe_amount(progress, seconds, &known);
    if (progress->total == 0 || progress->finished)
        return known;

    double share = share_done(progress);
    double left = seconds / share - seconds;
    (void)snprintf(known.text[SHARE], capacity, "%d%%", (int)(100 * share));
    if (left < 59)
        (void)snprintf(known.text[TIME_LEFT], capacity, "%d s left", (int)left + 1);
    else
        (void)snprintf(known.text[TIME_LEFT], capacity, "%s left", duration_text(left).text);
    return known;
}

/* Joins the figures that fit in `columns`, each behind the separator. */
static size_t join(const figures *known, const char *separator, size_t columns, char *out)
{
    size_t used = 0;
    out[0] = '\0';
    for (size_t f = 0; f < FIGURES; f++) {
        size_t length = strlen(separator) + strlen(known->text[f]);
        if (known->text[f][0] && used + length <= columns) {
            (void)stpcpy(stpcpy(out + used, separator), known->text[f]);
            used += length;
        }
    }
    return used;
}

static char *put_gauge(char *out, double share, size_t cells, bool color)
{
    size_t filled = (size_t)(share * (double)cells);
    out = stpcpy(out, color ? " [\033[32m" : " [");
    memset(out, '=', filled);
    memset(out + filled, ' ', cells - filled);
    return stpcpy(out + cells, color ? "\033[0m]" : "]");
}

size_t progress_render(const prg_progress *progress, double seconds, size_t columns, bool color,
                       char line[MAX_BAR_BYTES])
{
    columns = columns < MAX_BAR_COLUMNS ? columns : MAX_BAR_COLUMNS;
    size_t used = strnlen(progress->phase, columns);
    char *out = mempcpy(line, progress->phase, used);

    /* The gauge's width follows the terminal's and not the figures', or it would jitter. */
    if (progress->total > 0 && columns >= USUAL_COLUMNS * 3 / 4 && used <= columns / 2) {
        size_t cells = columns > USUAL_COLUMNS + 10 ? GAUGE_CELLS : NARROW_GAUGE_CELLS;
        out = put_gauge(out, share_done(progress), cells, color);
        used += strlen(" []") + cells;
    }
    figures known = describe(progress, seconds);
    return used + join(&known, "  ", columns - used, out);
}

/* Writes over the old bar with spaces, which takes no escape codes. But a window that has been
 * narrowed may have folded the bar onto further lines. */
static void replace_bar(progress_display *display, const char *line, size_t columns)
{
    size_t usable = usable_columns(STDERR_FILENO);
    size_t old = display->drawn_columns < usable ? display->drawn_columns : usable;
    (void)fprintf(stderr, "\r%s%s%*s\r", old < display->drawn_columns ? ERASE_BELOW : "", line,
                  (int)(old > columns ? old - columns : 0), "");
    display->drawn_columns = columns;
}

void progress_erase(progress_display *display)
{
    if (display->drawn_columns > 0)
        replace_bar(display, "", 0);
}

static void log_line(const progress_display *display, const prg_progress *progress, double seconds)
{
    figures known = describe(progress, seconds);
    char joined[sizeof known];
    join(&known, ", ", sizeof joined - 1, joined);
    say(display->program_name, "%s: %s%s%s", progress->phase, duration_text(seconds).text,
        progress->finished ? "" : " so far", joined);
}

void progress_show(progress_display *display, const prg_progress *progress, double seconds)
{
    if (progress->finished) {
        progress_erase(display);
        display->last_shown = 0;
        if (seconds >= NOTABLE_SECONDS)
            log_line(display, progress, seconds);
        return;
    }
    if (seconds - display->last_shown < (display->terminal ? REDRAW_SECONDS : LOG_SECONDS))
        return;
    display->last_shown = seconds;
    if (display->terminal) {
        char line[MAX_BAR_BYTES];
        size_t columns =
            progress_render(progress, seconds, usable_columns(STDERR_FILENO), display->color, line);
        replace_bar(display, line, columns);
    } else {
        log_line(display, progress, seconds);
    }
}

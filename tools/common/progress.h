/* progress.h: progress on standard error.
 *
 * A terminal gets a bar that is redrawn in place; a log gets a line each minute. In both, a phase
 * that took a while leaves a line behind, and a quick one leaves nothing. */
#ifndef TOOLS_COMMON_PROGRESS_H
#define TOOLS_COMMON_PROGRESS_H

#include <prgraph/job.h>

#define MAX_BAR_COLUMNS 110
#define MAX_BAR_BYTES (MAX_BAR_COLUMNS + 16)

typedef struct {
    const char *program_name;
    bool terminal;
    bool color;
    size_t drawn_columns; /* of the bar that is on the screen */
    double last_shown;    /* in seconds of the phase */
} progress_display;

progress_display progress_open(const char *program_name);
/* `seconds` is the age of the phase. */
void progress_show(progress_display *display, const prg_progress *progress, double seconds);
/* Takes the bar off the screen, to make way for other text. */
void progress_erase(progress_display *display);

/* The bar in at most `columns` columns, with the least useful figures left out if need be.
 * Returns the columns that it takes. */
size_t progress_render(const prg_progress *progress, double seconds, size_t columns, bool color,
                       char line[MAX_BAR_BYTES]);

#endif

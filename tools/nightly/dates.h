/* dates.h: the dates of dumps, and the times of runs. All are in UTC. */
#ifndef TOOLS_NIGHTLY_DATES_H
#define TOOLS_NIGHTLY_DATES_H

#include "common/units.h"

#include <stdbool.h>
#include <time.h>

#define SECONDS_IN_A_DAY 86400

/* "20240501", so that strcmp orders them. Empty if there is none. */
typedef struct {
    char text[9];
} dump_date;

/* The date that `text` begins with, if it has this shape, in which 9 stands for a digit:
 * "9999-99-99/". Empty if it has not, or if there is no such day. */
dump_date date_at(const char *text, const char *shape);
/* "2024-05-01" */
phrase date_with_hyphens(dump_date date);
/* When that day began; 0 for an empty date. */
time_t time_of_date(dump_date date);

/* "2024-05-01T02:30:00Z" */
phrase time_text(time_t moment);
/* 0 unless the text is one of those. */
time_t parse_time(const char *text);

#endif

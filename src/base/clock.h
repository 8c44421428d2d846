/* clock.h: seconds on a monotonic clock. */
#ifndef PRG_BASE_CLOCK_H
#define PRG_BASE_CLOCK_H

#include <time.h>

static inline double prg_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif

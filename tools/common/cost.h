/* cost.h: the time and memory that this process has taken. */
#ifndef TOOLS_COMMON_COST_H
#define TOOLS_COMMON_COST_H

#include <stdint.h>

/* Of several processes: the sums, and the highest peak. */
typedef struct {
    double cpu_seconds;
    uint64_t spilled_bytes;
    uint64_t peak_rss_bytes;
} process_cost;

/* On a clock that never steps; only differences mean anything. */
double wall_seconds(void);
/* Of all threads, in the kernel too. */
double cpu_seconds(void);
uint64_t peak_rss_bytes(void);

#endif

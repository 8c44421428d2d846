/* units.h: figures as people read them. */
#ifndef TOOLS_COMMON_UNITS_H
#define TOOLS_COMMON_UNITS_H

#include <stdint.h>

/* Returned by value, for use within one call: printf("%s", size_text(bytes).text). */
typedef struct {
    char text[64];
} phrase;

/* "1,234,567" */
phrase count_text(uint64_t count);
/* "1 node", "4,592 nodes" */
phrase counted(uint64_t count, const char *singular, const char *plural);
/* "950", "1.23 M" */
phrase rough_count_text(double count);
/* "512 B", "1.50 GiB" */
phrase size_text(double bytes);
/* "0.25 s", "3 min 20 s", "2 h 5 min" */
phrase duration_text(double seconds);
/* "3.2e-07", rounded up so that a bound stays true. */
phrase bound_text(double bound);
/* A graph's identity, in hexadecimal, since many readers of JSON round numbers of 64 bits. */
phrase identity_text(uint64_t identity);

/* 0 if there are no edges. */
double bits_per_edge(uint64_t bytes, uint64_t edges);

#endif

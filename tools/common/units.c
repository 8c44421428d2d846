#include "common/units.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

phrase count_text(uint64_t count)
{
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    phrase result = {""};
    char *out = result.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    return result;
}

phrase counted(uint64_t count, const char *singular, const char *plural)
{
    phrase result = count_text(count);
    size_t used = strlen(result.text);
    (void)snprintf(result.text + used, sizeof result.text - used, " %s",
                   count == 1 ? singular : plural);
    return result;
}

#define UNITS 5

/* Three digits, in the first unit that needs no more. */
static phrase in_best_unit(double amount, double step, const char *const units[UNITS])
{
    size_t unit = 0;
    for (; amount >= 999.5 && unit + 1 < UNITS; unit++)
        amount /= step;
    int decimals = unit == 0 ? 0 : (amount < 99.95) + (amount < 9.995);
    phrase result;
    (void)snprintf(result.text, sizeof result.text, "%.*f%s", decimals, amount, units[unit]);
    return result;
}

phrase rough_count_text(double count)
{
    static const char *const units[UNITS] = {"", " k", " M", " G", " T"};
    return in_best_unit(count, 1000, units);
}

phrase size_text(double bytes)
{
    static const char *const units[UNITS] = {" B", " KiB", " MiB", " GiB", " TiB"};
    return in_best_unit(bytes, 1024, units);
}

phrase duration_text(double seconds)
{
    uint64_t whole = (uint64_t)(seconds + 0.5);
    phrase result;
    if (whole < 60)
        (void)snprintf(result.text, sizeof result.text, "%.*f s", seconds < 10 ? 2 : 1, seconds);
    else if (whole < 3600)
        (void)snprintf(result.text, sizeof result.text, "%" PRIu64 " min %" PRIu64 " s", whole / 60,
                       whole % 60);
    else
        (void)snprintf(result.text, sizeof result.text, "%" PRIu64 " h %" PRIu64 " min",
                       whole / 3600, whole / 60 % 60);
    return result;
}

phrase bound_text(double bound)
{
    phrase result;
    double shown = bound;
    do {
        (void)snprintf(result.text, sizeof result.text, "%.1e", shown);
        shown *= 1.005; /* too little to skip a value of the last digit */
    } while (strtod(result.text, NULL) < bound);
    return result;
}

phrase identity_text(uint64_t identity)
{
    phrase result;
    (void)snprintf(result.text, sizeof result.text, "%016" PRIx64, identity);
    return result;
}

double bits_per_edge(uint64_t bytes, uint64_t edges)
{
    return edges > 0 ? 8 * (double)bytes / (double)edges : 0;
}

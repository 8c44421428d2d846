#include "nightly/dates.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define DATE_FORMAT "%Y%m%d"
#define TIME_FORMAT "%Y-%m-%dT%H:%M:%SZ"

static time_t parse(const char *text, const char *format)
{
    struct tm parts = {0};
    const char *end = strptime(text, format, &parts);
    return end && !*end ? timegm(&parts) : 0;
}

time_t time_of_date(dump_date date)
{
    return parse(date.text, DATE_FORMAT);
}

static bool exists(dump_date date)
{
    /* timegm would take the 31st of April for the 1st of May. */
    time_t moment = time_of_date(date);
    struct tm parts;
    dump_date again;
    return gmtime_r(&moment, &parts) &&
           strftime(again.text, sizeof again.text, DATE_FORMAT, &parts) > 0 &&
           strcmp(again.text, date.text) == 0;
}

dump_date date_at(const char *text, const char *shape)
{
    const dump_date none = {""};
    dump_date date = none;
    char *digit = date.text;
    for (; *shape; shape++, text++) {
        if (*shape == '9' ? !isdigit((unsigned char)*text) : *text != *shape)
            return none;
        if (*shape == '9')
            *digit++ = *text;
    }
    return exists(date) ? date : none;
}

phrase date_with_hyphens(dump_date date)
{
    phrase result;
    (void)snprintf(result.text, sizeof result.text, "%.4s-%.2s-%.2s", date.text, date.text + 4,
                   date.text + 6);
    return result;
}

phrase time_text(time_t moment)
{
    phrase result = {""};
    struct tm parts;
    if (gmtime_r(&moment, &parts))
        (void)strftime(result.text, sizeof result.text, TIME_FORMAT, &parts);
    return result;
}

time_t parse_time(const char *text)
{
    return parse(text, TIME_FORMAT);
}

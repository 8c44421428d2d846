#include "common/values.h"

#include "common/console.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

static prg_status refuse(const option_spec *option, const char *value, const char *wanted,
                         prg_error *err)
{
    return fail(err, PRG_ERR_USAGE, "--%s takes %s, not \"%s\"", option->name, wanted, value);
}

prg_status read_flag(const option_spec *option, const char *value, prg_error *err)
{
    (void)value;
    (void)err;
    *(bool *)option->target = true;
    return PRG_OK;
}

prg_status read_text(const option_spec *option, const char *value, prg_error *err)
{
    const char **text = option->target;
    if (*text)
        return fail(err, PRG_ERR_USAGE, "--%s is given twice; keep one", option->name);
    if (!value[0])
        return refuse(option, value, option->value_name, err);
    *text = value;
    return PRG_OK;
}

prg_status read_word(const option_spec *option, const char *value, prg_error *err)
{
    if (!value[0])
        return refuse(option, value, option->value_name, err);
    return word_list_add(option->target, value, err);
}

prg_status read_choice(const option_spec *option, const char *value, prg_error *err)
{
    for (unsigned choice = option->first_choice; option->choice(choice); choice++) {
        if (strcmp(option->choice(choice), value) == 0) {
            *(unsigned *)option->target = choice;
            return PRG_OK;
        }
    }
    return refuse(option, value, list_choices(option).text, err);
}

/* The C library's parsers also take spaces, signs, hexadecimal and "inf". */
static bool is_spelled_with(const char *text, const char *characters)
{
    return text[0] && text[strspn(text, characters)] == '\0';
}

static bool parse_whole(const char *text, uint64_t *number)
{
    errno = 0;
    *number = strtoull(text, NULL, 10);
    return is_spelled_with(text, DIGITS) && errno == 0;
}

static bool parse_real(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return is_spelled_with(text, DIGITS ".eE+-") && *end == '\0' && isfinite(*number);
}

prg_status read_count(const option_spec *option, const char *value, prg_error *err)
{
    return parse_whole(value, option->target) ? PRG_OK
                                              : refuse(option, value, "a whole number", err);
}

prg_status read_positive(const option_spec *option, const char *value, prg_error *err)
{
    uint64_t number;
    if (!parse_whole(value, &number) || number == 0 || number > UINT32_MAX)
        return refuse(option, value, "a whole number from 1 to 4294967295", err);
    *(uint32_t *)option->target = (uint32_t)number;
    return PRG_OK;
}

/* The bytes in "", "B", "K", "KB", "KiB" and so on, in either case; 0 for anything else. */
static double unit_bytes(const char *unit)
{
    static const char prefixes[] = "KMGT";
    if (!unit[0] || strcasecmp(unit, "B") == 0)
        return 1;
    const char *prefix = strchr(prefixes, toupper((unsigned char)unit[0]));
    const char *rest = unit + 1;
    if (!prefix || (rest[0] && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0))
        return 0;
    return (double)(UINT64_C(1024) << 10 * (prefix - prefixes));
}

prg_status read_size(const option_spec *option, const char *value, prg_error *err)
{
    char *unit;
    double amount = strtod(value, &unit);
    double bytes = amount * unit_bytes(unit);
    if (unit == value || unit != value + strspn(value, DIGITS ".") || unit_bytes(unit) == 0 ||
        bytes >= 0x1p63)
        return refuse(option, value, "a size such as 512M, 2G or 1.5GiB", err);
    /* The library would take 0 to mean the default. It refuses 1, and names the least that would
     * do. */
    *(uint64_t *)option->target = bytes < 1 ? 1 : (uint64_t)bytes;
    return PRG_OK;
}

prg_status read_fraction(const option_spec *option, const char *value, prg_error *err)
{
    double *number = option->target;
    if (!parse_real(value, number) || signbit(*number) || *number >= 1)
        return refuse(option, value, "a number from 0 to below 1", err);
    return PRG_OK;
}

prg_status read_magnitude(const option_spec *option, const char *value, prg_error *err)
{
    double *number = option->target;
    if (!parse_real(value, number) || *number <= 0)
        return refuse(option, value, "a number above 0", err);
    return PRG_OK;
}

prg_status read_seconds(const option_spec *option, const char *value, prg_error *err)
{
    double *number = option->target;
    if (!parse_real(value, number) || signbit(*number))
        return refuse(option, value, "a number of seconds", err);
    return PRG_OK;
}

prg_status read_character(const option_spec *option, const char *value, prg_error *err)
{
    char *character = option->target;
    if (strcmp(value, "tab") == 0 || strcmp(value, "\\t") == 0)
        *character = '\t';
    else if (strcmp(value, "space") == 0)
        *character = ' ';
    else if (strlen(value) == 1)
        *character = value[0];
    else
        return refuse(option, value, "one ASCII character, tab or space", err);
    return PRG_OK;
}

#include "input/lists/raw_names.h"

#include "input/text/number.h"
#include "job/progress.h"

#include <inttypes.h>

#define ENOUGH_RAW_SIGNS 32
#define MAX_LOOKUPS 512

/* One field, read both ways. */
typedef struct {
    prg_field raw;
    prg_field escaped;   /* empty if it would be no name, as a comment is not */
    bool always_escaped; /* raw files write the escaped name like this too */
    bool never_escaped;  /* prgraph would not have written the escaped name like this */
} readings;

static const prg_dialect one_field = {.delimiter = PRG_NO_DELIMITER};

/* Returns an empty name if the field is none. */
static prg_name name_in(const prg_raw_guess *guess, prg_field field)
{
    prg_name name;
    prg_error ignored;
    bool valid = prg_field_name(&one_field, field, guess->buffer, &name, &ignored) == PRG_OK;
    return valid ? name : (prg_name){"", 0};
}

static prg_status look_up(const prg_raw_guess *guess, prg_field field, bool *exists, prg_error *err)
{
    return guess->reader->exists(guess->reader->context, name_in(guess, field), exists, err);
}

static prg_status judge(prg_raw_guess *guess, readings name, bool *raw, prg_error *err)
{
    *raw = guess->raw_signs > guess->escaped_signs && !name.always_escaped;
    if ((guess->raw_signs >= ENOUGH_RAW_SIGNS && guess->escaped_signs == 0) ||
        guess->lookups == MAX_LOOKUPS)
        return PRG_OK;
    guess->lookups++;
    bool has_raw;
    bool has_escaped;
    PRG_TRY(look_up(guess, name.raw, &has_raw, err));
    PRG_TRY(look_up(guess, name.escaped, &has_escaped, err));
    if (has_raw && (!has_escaped || (name.never_escaped && guess->from_prgraph))) {
        guess->raw_signs++;
        *raw = true;
    } else if (has_escaped && !has_raw) {
        guess->escaped_signs += !name.always_escaped;
        *raw = false;
    } else if (has_raw && !*raw) {
        guess->doubts++;
    }
    return PRG_OK;
}

/* Whether escaped TSV would put the text in quotes for how it begins or ends. */
static bool has_fragile_ends(const char *bytes, size_t length)
{
    return length > 0 &&
           (bytes[0] == '"' || bytes[0] == '#' || bytes[0] == ' ' || bytes[length - 1] == ' ');
}

static bool holds_tab_or_line_end(prg_name name)
{
    for (size_t at = 0; at < name.length; at++)
        if (name.bytes[at] == '\t' || prg_is_line_end(name.bytes[at]))
            return true;
    return false;
}

prg_status prg_judge_tsv_name(prg_raw_guess *guess, prg_field text, bool may_be_comment, bool *raw,
                              prg_error *err)
{
    *raw = false;
    if (prg_is_surely_escaped(guess) || !has_fragile_ends(text.bytes, text.length))
        return PRG_OK;
    readings name = {.raw = text};
    prg_scanner s = {&one_field, text.bytes, text.bytes + text.length, false};
    if (!may_be_comment || !prg_at_comment(&s))
        (void)prg_scan_field(&s, &name.escaped); /* this dialect has no errors */
    if (name.escaped.length == text.length) {
        /* Such as "Weird Al" Yankovic: the same either way, but escaping would have quoted it. */
        guess->raw_signs += guess->from_prgraph && guess->raw_signs == 0;
        *raw = true;
        return PRG_OK;
    }
    prg_name escaped = name_in(guess, name.escaped);
    name.always_escaped = holds_tab_or_line_end(escaped);
    name.never_escaped = !name.always_escaped && (name.escaped.quoting != PRG_QUOTED_WITH_ESCAPES ||
                                                  !has_fragile_ends(escaped.bytes, escaped.length));
    return judge(guess, name, raw, err);
}

prg_status prg_judge_csv_name(prg_raw_guess *guess, prg_field text, bool *raw, prg_error *err)
{
    *raw = false;
    if (!guess->reader->exists || prg_is_surely_escaped(guess) || text.length == 0)
        return PRG_OK;
    if (prg_has_formula_guard(text)) {
        readings name = {.raw = text, .escaped = {text.bytes + 1, text.length - 1, text.quoting}};
        return judge(guess, name, raw, err);
    }
    bool bare_formula = text.bytes[0] && strchr("=+-@", text.bytes[0]) && !prg_is_number(text);
    if (bare_formula && guess->raw_signs == 0)
        guess->raw_signs++;
    return PRG_OK;
}

void prg_tell_raw_doubts(prg_job *job, const char *file_name, const prg_raw_guess *guess)
{
    if (guess->doubts > 0 && !prg_is_surely_escaped(guess))
        prg_notice(job,
                   "%s: the graph has %" PRIu64 " of these names both as they stand and unescaped; "
                   "the unescaped ones are taken, which is wrong for a file from --raw-names",
                   file_name, guess->doubts);
}

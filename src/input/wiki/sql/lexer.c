#include "input/wiki/sql/lexer.h"

#include "base/common.h"
#include "input/text/ascii.h"
#include "input/text/digits.h"

static bool is_word_byte(char c)
{
    return prg_is_letter(c) || prg_is_digit(c) || c == '_' || c == '$' || (c & 0x80);
}

static const char *after_text(const char *from, const char *end, const char *text)
{
    const char *found = memmem(from, (size_t)(end - from), text, strlen(text));
    return found ? found + strlen(text) : NULL;
}

static void note_comment(prg_sql_lexer *lexer, const char *line, const char *end)
{
    const char *at = after_text(line, end, "Database: ");
    if (at && lexer->database.length == 0) {
        lexer->database.bytes = at;
        while (at + lexer->database.length < end && !prg_is_space(at[lexer->database.length]))
            lexer->database.length++;
    }
    if (prg_match_word(line, end, "-- dump completed")) {
        lexer->completed = true;
        at = after_text(line, end, " on ");
        if (at)
            lexer->completed_on = prg_date_at(at, (size_t)(end - at));
    }
}

static bool begins_line_comment(const char *at, const char *end)
{
    return *at == '#' || (prg_match_word(at, end, "--") && (at + 2 == end || prg_is_space(at[2])));
}

/* Skips white space and comments. False if the text ends within a comment. */
static bool skip_blanks(prg_sql_lexer *lexer)
{
    const char *end = lexer->end;
    while (lexer->at < end) {
        const char *at = lexer->at;
        const char *after = at + 1;
        if (prg_match_word(at, end, "/*")) {
            after = after_text(at + 2, end, "*/");
        } else if (begins_line_comment(at, end)) {
            after = memchr(at, '\n', (size_t)(end - at));
            if (!after && lexer->ends_file)
                after = end;
            if (after)
                note_comment(lexer, at, after);
        } else if (!prg_is_space(*at)) {
            break;
        }
        if (!after)
            return false;
        lexer->at = after;
    }
    return true;
}

/* The quote that closes the one at `open`, or NULL. A doubled quote, SQL's escape for a quote, is
 * not recognised: it just splits the token in two, which does no harm. */
static const char *closing_quote(const char *open, const char *end)
{
    for (const char *at = open + 1; at < end; at++) {
        if (*at == *open)
            return at;
        if (*at == '\\' && *open != '`' && ++at == end)
            break;
    }
    return NULL;
}

prg_sql_token prg_sql_next(prg_sql_lexer *lexer)
{
    bool comments_end = skip_blanks(lexer);
    const char *start = lexer->at;
    prg_sql_token unfinished = {PRG_SQL_UNFINISHED, start, {start, 0}};
    if (!comments_end)
        return unfinished;
    if (start == lexer->end)
        return (prg_sql_token){PRG_SQL_END, start, {start, 0}};
    lexer->completed = false;

    if (*start == '`' || *start == '\'' || *start == '"') {
        const char *close = closing_quote(start, lexer->end);
        if (!close)
            return unfinished;
        lexer->at = close + 1;
        return (prg_sql_token){*start == '`' ? PRG_SQL_NAME : PRG_SQL_STRING, start,
                               (prg_name){start + 1, (size_t)(close - start) - 1}};
    }
    const char *after = start + 1;
    while (is_word_byte(*start) && after < lexer->end && is_word_byte(*after))
        after++;
    if (after == lexer->end && *start != ';' && !lexer->ends_file)
        return unfinished;
    lexer->at = after;
    return (prg_sql_token){is_word_byte(*start) ? PRG_SQL_WORD : PRG_SQL_SYMBOL, start,
                           (prg_name){start, (size_t)(after - start)}};
}

bool prg_sql_is(prg_sql_token token, const char *text)
{
    return (token.kind == PRG_SQL_WORD || token.kind == PRG_SQL_SYMBOL) &&
           prg_match_word(token.start, token.start + token.text.length, text) == token.text.length;
}

bool prg_sql_names(prg_sql_token token, const char *name)
{
    return (token.kind == PRG_SQL_WORD || token.kind == PRG_SQL_NAME) &&
           prg_compare_bytes(token.text.bytes, token.text.length, name, strlen(name)) == 0;
}

bool prg_sql_begins_insert(prg_sql_token token)
{
    return prg_sql_is(token, "insert") || prg_sql_is(token, "replace");
}

bool prg_sql_skip_statement(prg_sql_lexer *lexer, prg_sql_token token)
{
    while (!prg_sql_is_over(token) && !prg_sql_is(token, ";"))
        token = prg_sql_next(lexer);
    return !prg_sql_is_over(token);
}

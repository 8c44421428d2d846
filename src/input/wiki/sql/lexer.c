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

static bool begins_line_comment(const char *at, const char *end)
{
    return *at == '#' || (prg_match_word(at, end, "--") && (at + 2 == end || prg_is_space(at[2])));
}

static bool begins_comment(const char *at, const char *end)
{
    return at < end && (prg_match_word(at, end, "/*") || begins_line_comment(at, end));
}

bool prg_sql_take_comment(prg_sql_lexer *lexer, prg_name *comment)
{
    const char *end = lexer->end;
    while (lexer->at < end && prg_is_space(*lexer->at))
        lexer->at++;
    const char *at = lexer->at;
    if (!begins_comment(at, end))
        return false;
    const char *after =
        *at == '/' ? after_text(at + 2, end, "*/") : memchr(at, '\n', (size_t)(end - at));
    if (!after && *at != '/' && lexer->ends_file)
        after = end;
    if (!after)
        return false;
    *comment = (prg_name){at, (size_t)(after - at)};
    lexer->at = after;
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
    prg_name comment;
    while (prg_sql_take_comment(lexer, &comment))
        continue;
    const char *start = lexer->at;
    prg_sql_token unfinished = {PRG_SQL_UNFINISHED, start, {start, 0}};
    if (begins_comment(start, lexer->end))
        return unfinished;
    if (start == lexer->end)
        return (prg_sql_token){PRG_SQL_END, start, {start, 0}};

    if (*start == '`' || *start == '\'' || *start == '"') {
        const char *close = closing_quote(start, lexer->end);
        if (!close)
            return unfinished;
        lexer->at = close + 1;
        return (prg_sql_token){*start == '\'' ? PRG_SQL_STRING : PRG_SQL_NAME, start,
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

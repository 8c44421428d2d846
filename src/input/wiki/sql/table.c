#include "input/wiki/sql/table.h"

#include "input/text/ascii.h"

static bool is_any_of(prg_sql_token token, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (prg_sql_is(token, words[i]))
            return true;
    return false;
}

/* True if the text begins with a dump's opening comment, or with a statement such as DROP TABLE
 * `name`. The backquotes are required, since "drop table" alone could be a line of an edge list. */
bool prg_is_sql_dump(const prg_head *head)
{
    static const char *const openings[] = {
        "-- mysql dump", "-- mariadb dump", "-- phpmyadmin sql",   "-- adminer ", "/*m!",
        "/*!",           "set @mysqldump",  "mysqldump: [warning]"};
    static const char *const objects[] = {"table", "into", "database"};
    prg_sql_lexer lexer = {head->bytes, head->bytes + head->length, head->whole};
    for (size_t i = 0; i < PRG_COUNT_OF(openings); i++)
        if (prg_match_word(prg_skip_spaces(lexer.at), lexer.end, openings[i]))
            return true;

    prg_sql_token token = prg_sql_next(&lexer);
    if (!prg_sql_is(token, "create") && !prg_sql_is(token, "drop") && !prg_sql_begins_insert(token))
        return false;
    token = prg_sql_next(&lexer);
    if (!is_any_of(token, objects, PRG_COUNT_OF(objects)))
        return false;
    while (token.kind == PRG_SQL_WORD)
        token = prg_sql_next(&lexer);
    return token.kind == PRG_SQL_NAME && *token.start == '`';
}

void prg_sql_copy_name(char name[PRG_SQL_NAME_BYTES], prg_name text)
{
    *(char *)mempcpy(name, text.bytes, prg_min(text.length, PRG_SQL_NAME_BYTES - 1)) = '\0';
}

/* Reads a table's name, with the keywords and the database before it. Returns the next token. */
static prg_sql_token read_name(prg_sql_lexer *lexer, prg_sql_table *table)
{
    static const char *const keywords[] = {"if",   "not",     "exists",       "ignore",
                                           "into", "delayed", "low_priority", "high_priority"};
    prg_sql_token name = prg_sql_next(lexer);
    while (is_any_of(name, keywords, PRG_COUNT_OF(keywords)))
        name = prg_sql_next(lexer);
    prg_sql_token token = prg_sql_next(lexer);
    if (prg_sql_is(token, ".")) {
        prg_sql_copy_name(table->database, name.text);
        name = prg_sql_next(lexer);
        token = prg_sql_next(lexer);
    }
    prg_sql_copy_name(table->name, name.text);
    return token;
}

static bool names_column(prg_sql_token token)
{
    static const char *const others[] = {"primary", "key",        "unique",  "index", "fulltext",
                                         "spatial", "constraint", "foreign", "check", "period"};
    return token.kind == PRG_SQL_NAME ||
           (token.kind == PRG_SQL_WORD && !is_any_of(token, others, PRG_COUNT_OF(others)));
}

/* If `token` opens parentheses, reads the columns among the items in them. Returns the token after
 * the parentheses. */
static prg_sql_token read_columns(prg_sql_lexer *lexer, prg_sql_token token, prg_sql_table *table)
{
    table->column_count = 0;
    if (!prg_sql_is(token, "("))
        return token;
    for (size_t depth = 0; !prg_sql_is_over(token) && !prg_sql_is(token, ";");) {
        depth += prg_sql_is(token, "(");
        depth -= prg_sql_is(token, ")");
        bool item_follows = depth == 1 && (prg_sql_is(token, "(") || prg_sql_is(token, ","));
        token = prg_sql_next(lexer);
        if (depth == 0)
            break;
        if (item_follows && names_column(token) && table->column_count++ < PRG_SQL_MAX_COLUMNS)
            prg_sql_copy_name(table->columns[table->column_count - 1], token.text);
    }
    return token;
}

bool prg_sql_read_declaration(prg_sql_lexer *lexer, prg_sql_table *table)
{
    return prg_sql_skip_statement(lexer, read_columns(lexer, read_name(lexer, table), table));
}

prg_sql_stop prg_sql_read_insert(prg_sql_lexer *lexer, prg_sql_table *table)
{
    prg_sql_token token = read_columns(lexer, read_name(lexer, table), table);
    if (prg_sql_is(token, "values"))
        return PRG_SQL_AT_ROWS;
    if (prg_sql_is_over(token) || (lexer->at == lexer->end && token.kind == PRG_SQL_WORD))
        return PRG_SQL_CUT_OFF;
    lexer->at = token.start;
    return PRG_SQL_OTHER_INSERT;
}

static size_t columns_held(const prg_sql_table *table)
{
    return prg_min(table->column_count, PRG_SQL_MAX_COLUMNS);
}

size_t prg_sql_find_column(const prg_sql_table *table, const char *name)
{
    for (size_t column = 0; column < columns_held(table); column++)
        if (strcmp(table->columns[column], name) == 0)
            return column;
    return table->column_count;
}

bool prg_sql_same_columns(const prg_sql_table *a, const prg_sql_table *b)
{
    if (a->column_count != b->column_count)
        return false;
    for (size_t column = 0; column < columns_held(a); column++)
        if (strcmp(a->columns[column], b->columns[column]) != 0)
            return false;
    return true;
}

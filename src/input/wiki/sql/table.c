#include "input/wiki/sql/table.h"

#include "input/text/ascii.h"

static prg_sql_lexer lexer_of(const prg_head *head)
{
    return (prg_sql_lexer){
        .at = head->bytes, .end = head->bytes + head->length, .ends_file = head->whole};
}

/* True if the text begins with a dump's opening comment, or with a statement such as DROP TABLE
 * `name`. The backquotes are required, since "drop table" alone could be a line of an edge list. */
bool prg_is_sql_dump(const prg_head *head)
{
    const char *const openings[] = {"-- mysql dump", "-- mariadb dump", "/*m!", "/*!"};
    prg_sql_lexer lexer = lexer_of(head);
    for (size_t i = 0; i < PRG_COUNT_OF(openings); i++)
        if (prg_match_word(lexer.at, lexer.end, openings[i]))
            return true;

    prg_sql_token token = prg_sql_next(&lexer);
    if (!prg_sql_is(token, "create") && !prg_sql_is(token, "drop") && !prg_sql_begins_insert(token))
        return false;
    token = prg_sql_next(&lexer);
    if (!prg_sql_is(token, "table") && !prg_sql_is(token, "into"))
        return false;
    while (token.kind == PRG_SQL_WORD)
        token = prg_sql_next(&lexer);
    return token.kind == PRG_SQL_NAME;
}

static void copy_name(char name[PRG_SQL_NAME_BYTES], prg_sql_token token)
{
    memcpy(name, token.text.bytes, prg_min(token.text.length, PRG_SQL_NAME_BYTES - 1));
}

/* Parses what follows CREATE TABLE. Of the items in the parentheses, those that begin with a
 * backquoted name are columns. False if the text ends first. */
static bool read_declaration(prg_sql_lexer *lexer, prg_sql_table *table)
{
    prg_sql_token name = prg_sql_next(lexer);
    prg_sql_token token = prg_sql_next(lexer);
    for (; !prg_sql_is_over(token) && !prg_sql_is(token, "("); token = prg_sql_next(lexer))
        name = token;
    copy_name(table->name, name);

    for (size_t depth = 0; !prg_sql_is_over(token);) {
        depth += prg_sql_is(token, "(");
        depth -= prg_sql_is(token, ")");
        if (depth == 0)
            return true;
        bool item_follows = depth == 1 && (prg_sql_is(token, "(") || prg_sql_is(token, ","));
        token = prg_sql_next(lexer);
        if (item_follows && token.kind == PRG_SQL_NAME &&
            table->column_count++ < PRG_SQL_MAX_COLUMNS)
            copy_name(table->columns[table->column_count - 1], token);
    }
    return false;
}

static bool find_declaration(prg_sql_lexer *lexer)
{
    for (;;) {
        prg_sql_token token = prg_sql_next(lexer);
        if (prg_sql_begins_insert(token))
            return false;
        if (prg_sql_is(token, "create")) {
            token = prg_sql_next(lexer);
            if (prg_sql_is(token, "table"))
                return true;
        }
        if (!prg_sql_skip_statement(lexer, token))
            return false;
    }
}

prg_status prg_sql_read_table(const prg_head *head, prg_sql_table *table, prg_error *err)
{
    *table = (prg_sql_table){0};
    prg_sql_lexer lexer = lexer_of(head);
    if (!find_declaration(&lexer) || !read_declaration(&lexer, table))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: no whole CREATE TABLE comes before the rows, so their columns are "
                        "unknown; give the SQL dump of a table from its first line to its last",
                        head->file_name);
    if (table->column_count > PRG_SQL_MAX_COLUMNS)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the table %s has more than %d columns, so it is none of MediaWiki's; "
                        "leave this file out",
                        head->file_name, table->name, PRG_SQL_MAX_COLUMNS);
    table->origin = prg_origin_of(head->file_name, lexer.database);
    return PRG_OK;
}

size_t prg_sql_find_column(const prg_sql_table *table, const char *name)
{
    size_t column = 0;
    while (column < table->column_count && strcmp(table->columns[column], name) != 0)
        column++;
    return column;
}

static prg_sql_stop stop_at(prg_sql_token unexpected)
{
    return prg_sql_is_over(unexpected) ? PRG_SQL_CUT_OFF : PRG_SQL_OTHER_INSERT;
}

/* Parses what follows INSERT, up to VALUES. If the statement lists columns, they must be all of the
 * table's, in order. */
static prg_sql_stop read_insert(prg_sql_lexer *lexer, const prg_sql_table *table)
{
    prg_sql_token token = prg_sql_next(lexer);
    while (prg_sql_is(token, "ignore") || prg_sql_is(token, "into"))
        token = prg_sql_next(lexer);
    if (!prg_sql_names(token, table->name))
        return stop_at(token);

    token = prg_sql_next(lexer);
    if (prg_sql_is(token, "(")) {
        for (size_t column = 0; column < table->column_count; column++) {
            token = prg_sql_next(lexer);
            if (!prg_sql_names(token, table->columns[column]))
                return stop_at(token);
            token = prg_sql_next(lexer);
            if (!prg_sql_is(token, column + 1 < table->column_count ? "," : ")"))
                return stop_at(token);
        }
        token = prg_sql_next(lexer);
    }
    return prg_sql_is(token, "values") ? PRG_SQL_AT_ROWS : stop_at(token);
}

prg_sql_stop prg_sql_skip_to_rows(prg_sql_lexer *lexer, const prg_sql_table *table,
                                  const char **statement)
{
    for (;;) {
        prg_sql_token token = prg_sql_next(lexer);
        *statement = token.start;
        if (token.kind == PRG_SQL_END)
            return PRG_SQL_AT_END;
        if (prg_sql_begins_insert(token))
            return read_insert(lexer, table);
        if (!prg_sql_skip_statement(lexer, token))
            return PRG_SQL_CUT_OFF;
    }
}

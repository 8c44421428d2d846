#include "input/wiki/sql/scanner.h"

#include "input/text/ascii.h"

/* Comments. */

/* The word after `label` in a comment, without backquotes; empty if there is none. */
static prg_name word_after(prg_name comment, const char *label)
{
    const char *end = comment.bytes + comment.length;
    const char *at = memmem(comment.bytes, comment.length, label, strlen(label));
    if (!at)
        return (prg_name){end, 0};
    at += strlen(label);
    at += at < end && *at == '`';
    prg_name word = {at, 0};
    while (at + word.length < end && !prg_is_space(at[word.length]) && at[word.length] != '`')
        word.length++;
    return word;
}

static void close_tables(prg_sql_scanner *scanner, prg_name date)
{
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++) {
        if (scanner->open_kinds & 1U << kind) {
            scanner->catalog->tables[kind].closed = true;
            scanner->catalog->tables[kind].closed_on = prg_date_at(date.bytes, date.length);
        }
    }
    scanner->open_kinds = 0;
    scanner->closed = true;
}

static void note_comment(prg_sql_scanner *scanner, prg_name comment)
{
    const char *start = comment.bytes;
    const char *end = start + comment.length;
    if (*start == '/')
        return;
    scanner->file->has_comments = true;
    prg_name database = word_after(comment, "Database: ");
    if (database.length > 0)
        prg_sql_copy_name(scanner->database, database);
    prg_name host = word_after(comment, "-- Host: ");
    if (host.length > 0 && !prg_match_word(host.bytes, end, "localhost") &&
        !prg_match_word(host.bytes, end, "127."))
        scanner->file->names_remote_host = true;

    /* In dumps that were put end to end, one's closing line says nothing of those before it. */
    if (prg_match_word(start, end, "-- mysql dump") ||
        prg_match_word(start, end, "-- mariadb dump")) {
        scanner->open_kinds = 0;
        scanner->closed = false;
    } else if (prg_match_word(start, end, "-- dump completed")) {
        close_tables(scanner, word_after(comment, " on "));
    }
}

/* Rows. */

/* Skips the rows of an INSERT without parsing them, and returns its semicolon, or `end`. Sets
 * *after_last to the end of the last complete row, if there is one. */
static const char *skim_rows(const char *at, const char *end, const char **after_last)
{
    for (const char *semicolon = prg_find_or_end(at, end, ';');;) {
        const char *stop = prg_find_or_end(at, semicolon, '\'');
        const char *close = memrchr(at, ')', (size_t)(stop - at));
        if (close)
            *after_last = close + 1;
        if (stop == semicolon)
            return stop;
        bool has_escapes;
        at = prg_sql_string_end(stop + 1, end, &has_escapes);
        if (at++ >= end)
            return end;
        if (at > semicolon)
            semicolon = prg_find_or_end(at, end, ';');
    }
}

/* Moves *at past the quote that closes the open string. If the text ends first, returns false and
 * moves *at to its end, or to the backslash of an escape that is cut in two. */
static bool skip_string(const char **at, const char *end, char quote)
{
    for (;;) {
        const char *stop = prg_find_or_end(*at, end, quote);
        const char *backslashes = stop;
        while (backslashes > *at && backslashes[-1] == '\\')
            backslashes--;
        bool escaped = (stop - backslashes) % 2 == 1;
        *at = stop < end ? stop + 1 : end - escaped;
        if (stop == end || !escaped)
            return stop < end;
    }
}

/* Skips to the end of the statement or the row, as the mode says, or else of the text. */
static void skip_on(prg_sql_scanner *scanner, prg_sql_lexer *lexer)
{
    bool row = scanner->mode == PRG_SKIPPING_ROW;
    while (!scanner->open_quote || skip_string(&lexer->at, lexer->end, scanner->open_quote)) {
        scanner->open_quote = 0;
        size_t plain = strcspn(lexer->at, row ? "'\")" : "'\";");
        lexer->at += prg_min(plain, (size_t)(lexer->end - lexer->at));
        if (lexer->at == lexer->end)
            return;
        char found = *lexer->at++;
        if (found == ')' || found == ';') {
            scanner->mode = row ? PRG_AFTER_ROW : PRG_BETWEEN_STATEMENTS;
            return;
        }
        scanner->open_quote = found;
    }
}

/* Takes the whole rows from lexer->at on. `start` is where their stretch begins. */
static void take_rows(prg_sql_scanner *scanner, prg_sql_lexer *lexer, const char *start,
                      prg_sql_stretch *rows)
{
    bool after_row = scanner->mode == PRG_AFTER_ROW;
    const char *cut = start;
    const char *stop = skim_rows(lexer->at, lexer->end, &cut);
    if (stop < lexer->end || lexer->ends_file)
        cut = stop + (stop < lexer->end);
    if (cut > start) {
        *rows = (prg_sql_stretch){scanner->table, start, cut, after_row};
        scanner->mode = stop < lexer->end ? PRG_BETWEEN_STATEMENTS : PRG_AFTER_ROW;
    } else if (scanner->table->use->skips_long_rows &&
               (size_t)(lexer->end - start) >= PRG_SQL_MAX_ROW_BYTES) {
        scanner->mode = PRG_SKIPPING_ROW;
        skip_on(scanner, lexer);
        return;
    }
    lexer->at = cut;
}

/* Statements. Each scan_ function leaves the lexer at `start` if it needs more text. */

static void open_table(prg_sql_scanner *scanner, prg_wiki_table *table)
{
    scanner->closed = false;
    if (!table)
        return;
    scanner->open_kinds |= 1U << table->kind;
    table->closed = false;
    table->closed_on = (prg_date){""};
}

static prg_status declare(prg_sql_scanner *scanner, const prg_sql_table *declared,
                          prg_wiki_table **table, prg_error *err)
{
    prg_sql_file *file = scanner->file;
    if (!file->first_table[0])
        (void)stpcpy(file->first_table, declared->name);
    file->several_tables |= strcmp(file->first_table, declared->name) != 0;
    (void)stpcpy(scanner->last_declared, declared->name);
    PRG_TRY(prg_catalog_declare(scanner->catalog, file, declared, table, err));
    if (!*table && !file->first_other_table[0])
        (void)stpcpy(file->first_other_table, declared->name);
    open_table(scanner, *table);
    return PRG_OK;
}

static prg_status fail_undeclared(const prg_sql_scanner *scanner, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: no whole CREATE TABLE comes before the rows, so their columns are "
                    "unknown; give the SQL dump of a table from its first line to its last",
                    scanner->file->name);
}

static prg_status fail_insert(prg_sql_scanner *scanner, prg_name opening, const char *table,
                              prg_error *err)
{
    scanner->fault = opening.bytes;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s does not add whole rows to the %s table, with the columns in their order; "
                    "give a dump as mysqldump writes it",
                    prg_quote(opening.bytes, opening.length).text, table);
}

/* Sets scanner->table to the table of an INSERT, or to NULL if its rows are not needed. A list of
 * columns will do in place of a CREATE TABLE. */
static prg_status find_table(prg_sql_scanner *scanner, const prg_sql_table *named, prg_name opening,
                             prg_error *err)
{
    scanner->table = prg_catalog_find(scanner->catalog, scanner->file, named);
    if (scanner->table || strcmp(named->name, scanner->last_declared) == 0)
        return PRG_OK;
    if (named->column_count > 0)
        return declare(scanner, named, &scanner->table, err);
    if (!scanner->last_declared[0] || prg_catalog_expects(scanner->catalog, named->name))
        return fail_undeclared(scanner, err);
    /* Some dumps declare all tables first. Otherwise the name may be a needed one, damaged. */
    if (!scanner->file->several_tables)
        return fail_insert(scanner, opening, scanner->last_declared, err);
    return PRG_OK;
}

static prg_status scan_insert(prg_sql_scanner *scanner, prg_sql_lexer *lexer, const char *start,
                              prg_sql_stretch *rows, prg_error *err)
{
    prg_sql_table named;
    (void)stpcpy(named.database, scanner->database);
    prg_sql_stop stop = prg_sql_read_insert(lexer, &named);
    if (stop == PRG_SQL_CUT_OFF) {
        lexer->at = start;
        return PRG_OK;
    }
    prg_name opening = {start, (size_t)(lexer->at - start)};
    PRG_TRY(find_table(scanner, &named, opening, err));
    open_table(scanner, scanner->table);
    if (!scanner->table) {
        scanner->mode = PRG_SKIPPING_STATEMENT;
        return PRG_OK;
    }
    if (stop == PRG_SQL_AT_ROWS &&
        (named.column_count == 0 || prg_sql_same_columns(&named, &scanner->table->declared))) {
        take_rows(scanner, lexer, start, rows);
        return PRG_OK;
    }
    return fail_insert(scanner, opening, named.name, err);
}

static prg_status scan_declaration(prg_sql_scanner *scanner, prg_sql_lexer *lexer,
                                   const char *start, prg_error *err)
{
    prg_sql_table declared = {0};
    (void)stpcpy(declared.database, scanner->database);
    if (prg_sql_read_declaration(lexer, &declared))
        return declare(scanner, &declared, &scanner->table, err);
    lexer->at = start;
    return PRG_OK;
}

/* A stored routine comes between "DELIMITER ;;" and "DELIMITER ;". The statements in it are not
 * run, so an INSERT among them adds no row. Returns the end of the second line, or `start`. */
static const char *after_routine(const char *start, const prg_sql_lexer *lexer)
{
    static const char closing[] = "DELIMITER ;";
    const char *at = start;
    while ((at = memmem(at, (size_t)(lexer->end - at), closing, strlen(closing)))) {
        at += strlen(closing);
        if (at == lexer->end ? lexer->ends_file : prg_is_space(*at))
            return at;
    }
    return start;
}

static prg_status scan_statement(prg_sql_scanner *scanner, prg_sql_lexer *lexer,
                                 prg_sql_stretch *rows, prg_error *err)
{
    const char *start = lexer->at;
    prg_sql_token first = prg_sql_next(lexer);
    if (prg_sql_begins_insert(first))
        return scan_insert(scanner, lexer, start, rows, err);
    if (prg_sql_is(first, "delimiter")) {
        lexer->at = after_routine(start, lexer);
        return PRG_OK;
    }
    prg_sql_token second = prg_sql_is(first, ";") ? first : prg_sql_next(lexer);
    if (prg_sql_is(first, "create") && prg_sql_is(second, "table"))
        return scan_declaration(scanner, lexer, start, err);
    if (!prg_sql_skip_statement(lexer, second))
        lexer->at = start;
    else if (prg_sql_is(first, "use"))
        prg_sql_copy_name(scanner->database, second.text);
    return PRG_OK;
}

prg_status prg_sql_scan(prg_sql_scanner *scanner, prg_sql_lexer *lexer, prg_sql_stretch *rows,
                        prg_error *err)
{
    prg_name comment;
    rows->table = NULL;
    if (scanner->mode == PRG_AFTER_ROW)
        take_rows(scanner, lexer, lexer->at, rows);
    else if (scanner->mode != PRG_BETWEEN_STATEMENTS)
        skip_on(scanner, lexer);
    else if (prg_sql_take_comment(lexer, &comment))
        note_comment(scanner, comment);
    else
        return scan_statement(scanner, lexer, rows, err);
    return PRG_OK;
}

bool prg_sql_scan_end(prg_sql_scanner *scanner, const prg_sql_lexer *lexer)
{
    if (lexer->at < lexer->end || scanner->mode != PRG_BETWEEN_STATEMENTS)
        return false;
    scanner->file->all_declared = true;
    scanner->file->unclosed = !scanner->closed;
    return true;
}

prg_status prg_sql_scan_head(prg_sql_scanner *scanner, const prg_head *head, prg_error *err)
{
    /* Strings are searched a word at a time, which must not go past the head's buffer. */
    size_t length = prg_min(head->length, PRG_HEAD_BYTES - sizeof(uint64_t));
    prg_sql_lexer lexer = {head->bytes, head->bytes + length,
                           head->whole && length == head->length};
    for (const char *before = NULL; lexer.at != before;) {
        before = lexer.at;
        prg_sql_stretch rows;
        if (prg_sql_scan(scanner, &lexer, &rows, err) != PRG_OK)
            return scanner->fault ? PRG_OK : err->status;
    }
    if (!lexer.ends_file)
        return PRG_OK;
    if (!prg_sql_scan_end(scanner, &lexer))
        scanner->file->unclosed = true;
    return scanner->file->first_table[0] ? PRG_OK : fail_undeclared(scanner, err);
}

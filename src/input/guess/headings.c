#include "input/guess/headings.h"

#include "input/text/digits.h"

#define MAX_HEADING_BYTES 40

/* Lists of words, with a space before and after each. */
static const char source_words[] = " source src from origin start sender citing follower prev ";
static const char target_words[] =
    " target tgt trg dst dest destination to end receiver recipient cited followee followed curr ";
static const char id_words[] = " id node nodeid vertex vertexid key ";
static const char name_words[] =
    " name nodename label title page pageid url user userid username person character entity item "
    "article author account paper gene protein airport station city seed seeds nodes names ids "
    "friend link neighbor neighbour neighbors neighbours successors targets ";

static const struct {
    const char *words;
    prg_heading heading;
} vocabulary[] = {
    {source_words, PRG_HEADING_SOURCE},
    {target_words, PRG_HEADING_TARGET},
    {" u parent subject ", PRG_HEADING_MAYBE_SOURCE},
    {" v child object ", PRG_HEADING_MAYBE_TARGET},
    {" weight weights edgeweight ", PRG_HEADING_WEIGHT},
    {" w wt value count score rank pagerank amount strength probability personalization ",
     PRG_HEADING_AMOUNT},
    {id_words, PRG_HEADING_ID},
    {name_words, PRG_HEADING_NAME},
    {" type ", PRG_HEADING_TYPE},
};

static bool among(const char *words, const char *word, size_t length)
{
    for (const char *at = words; (at = memmem(at + 1, strlen(at + 1), word, length));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool is_noun(const char *word, size_t length)
{
    return among(id_words, word, length) || among(name_words, word, length);
}

/* Whether `word` is one of `words` joined to one of id_words or name_words, in either order.
 * "source_id" and "id_source" are examples, once their punctuation is removed. */
static bool joins_noun(const char *words, const char *word, size_t length)
{
    for (size_t cut = 1; cut < length; cut++)
        if ((among(words, word, cut) && is_noun(word + cut, length - cut)) ||
            (is_noun(word, cut) && among(words, word + cut, length - cut)))
            return true;
    return false;
}

prg_heading prg_heading_of(prg_field field)
{
    if (field.length > MAX_HEADING_BYTES)
        return PRG_HEADING_UNKNOWN;
    char word[MAX_HEADING_BYTES];
    size_t length = 0;
    for (size_t i = 0; i < field.length; i++) {
        char c = prg_lower(field.bytes[i]);
        if (prg_is_letter(c) || prg_is_digit(c) || (c & 0x80))
            word[length++] = c;
    }
    if (length == 0)
        return PRG_HEADING_UNKNOWN;

    for (size_t i = 0; i < PRG_COUNT_OF(vocabulary); i++)
        if (among(vocabulary[i].words, word, length))
            return vocabulary[i].heading;
    if (joins_noun(source_words, word, length))
        return PRG_HEADING_SOURCE;
    if (joins_noun(target_words, word, length))
        return PRG_HEADING_TARGET;
    if (joins_noun(" 1 a ", word, length))
        return PRG_HEADING_MAYBE_SOURCE;
    return joins_noun(" 2 b ", word, length) ? PRG_HEADING_MAYBE_TARGET : PRG_HEADING_UNKNOWN;
}

size_t prg_column_headed(const prg_dialect *dialect, const prg_row *row, prg_heading heading,
                         size_t *count)
{
    prg_scanner s = {.dialect = dialect, .at = row->start, .end = row->end};
    size_t first = PRG_NO_COLUMN;
    size_t found = 0;
    prg_field field;
    for (size_t column = 0; !s.row_ended && prg_scan_field(&s, &field) == PRG_SCAN_OK; column++)
        if (prg_heading_of(field) == heading && found++ == 0)
            first = column;
    if (count)
        *count = found;
    return first;
}

bool prg_names_both_ends(const prg_dialect *dialect, const prg_row *row)
{
    return prg_column_headed(dialect, row, PRG_HEADING_SOURCE, NULL) != PRG_NO_COLUMN &&
           prg_column_headed(dialect, row, PRG_HEADING_TARGET, NULL) != PRG_NO_COLUMN;
}

static bool equal_but_for_case(prg_field a, prg_field b)
{
    size_t same = 0;
    while (same < prg_min(a.length, b.length) &&
           prg_lower(a.bytes[same]) == prg_lower(b.bytes[same]))
        same++;
    return same == a.length && same == b.length;
}

size_t prg_column_named(const prg_dialect *dialect, const prg_row *row, prg_field name)
{
    prg_scanner s = {.dialect = dialect, .at = row->start, .end = row->end};
    size_t near = PRG_NO_COLUMN;
    prg_field field;
    for (size_t column = 0; !s.row_ended && prg_scan_field(&s, &field) == PRG_SCAN_OK; column++) {
        if (prg_fields_equal(field, name))
            return column;
        if (near == PRG_NO_COLUMN && equal_but_for_case(field, name))
            near = column;
    }
    return near;
}

prg_snippet prg_quote_headings(const prg_dialect *dialect, const prg_row *row)
{
    prg_scanner s = {.dialect = dialect, .at = row->start, .end = row->end};
    prg_error list = {0};
    prg_field field;
    for (size_t column = 0; column < row->filled && prg_scan_field(&s, &field) == PRG_SCAN_OK;
         column++)
        prg_error_append(&list, "%s%.*s", column > 0 ? ", " : "", (int)field.length, field.bytes);
    return prg_quote(list.message, strlen(list.message));
}

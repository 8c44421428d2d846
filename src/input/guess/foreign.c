#include "input/guess/foreign.h"

#include "input/compression/decoder.h"
#include "input/text/fields.h"

#define EXPORT_SHEET "save the sheet as CSV"
#define EXPORT_EDGES "export its edges as CSV"

typedef struct {
    size_t offset;
    const char *magic;
    const char *kind;
    const char *advice;
} container;

static const container containers[] = {
    {0, "PK\3\4", "a zip archive", "pipe its file in: unzip -p ARCHIVE FILE | prgraph-convert -"},
    {0, "PK\5\6", "an empty zip archive", "fetch it again"},
    {257, "ustar", "a tar archive", "pipe its file in: tar -xOf ARCHIVE FILE | prgraph-convert -"},
    {0, "7z\xBC\xAF\x27\x1C", "a 7z archive", "pipe it in: 7z x -so ARCHIVE | prgraph-convert -"},
    {0, "Rar!\x1A\x07", "a RAR archive", "pipe it in: unrar p -inul ARCHIVE | prgraph-convert -"},
    {0, "\x04\x22\x4D\x18", "compressed with LZ4", "pipe it in: lz4 -dc FILE | prgraph-convert -"},
    {0, "\xD0\xCF\x11\xE0\xA1\xB1", "an Excel workbook (xls)", EXPORT_SHEET},
    {0, "PAR1\x15", "a Parquet file", EXPORT_EDGES},
    {0, "SQLite format 3", "an SQLite database", EXPORT_EDGES},
    {0, "\x93NUMPY", "a NumPy array", "write it with savetxt(fmt='%d'), or with tofile"},
    {0, "\x89PRG", "a graph file",
     "list its names with prgraph-info --nodes, or its edges with --edges"},
};

static const struct {
    const char *opening; /* the text that such a file begins with, in lower case */
    const char *kind;
} languages[] = {
    {"<?xml", "XML"},      {"<graphml", "GraphML"}, {"<gexf", "GEXF"},
    {"<!doctype", "HTML"}, {"<html", "HTML"},       {"*vertices ", "a Pajek network"},
    {"digraph {", "DOT"},  {"graph [", "GML"},      {"{\"", "JSON"},
    {"[{", "JSON"},        {"{\n", "JSON"},         {"[\n", "JSON"},
    {"{\r", "JSON"},       {"[\r", "JSON"},
};

static bool holds(const prg_head *head, const char *text)
{
    return memmem(head->bytes, head->length, text, strlen(text)) != NULL;
}

static prg_status refuse_container(const prg_head *head, prg_error *err)
{
    for (size_t i = 0; i < PRG_COUNT_OF(containers); i++) {
        container found = containers[i];
        size_t length = strlen(found.magic);
        if (head->length < found.offset + length ||
            memcmp(head->bytes + found.offset, found.magic, length) != 0 ||
            !memchr(head->bytes, 0, head->length))
            continue;
        if (i == 0 && (holds(head, "[Content_Types].xml") || holds(head, "xl/work") ||
                       holds(head, "opendocument.spreadsheet")))
            found = (container){.kind = "a workbook (xlsx or ods)", .advice = EXPORT_SHEET};
        return prg_fail(err, PRG_ERR_INPUT, "%s: this is %s; %s", head->file_name, found.kind,
                        found.advice);
    }
    const prg_codec *codec = prg_codec_of((const uint8_t *)head->bytes, head->length);
    if (codec)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is compressed twice, the inner time with %s; decompress it once",
                        head->file_name, codec->name);
    return PRG_OK;
}

prg_status prg_peek_text(prg_source *source, prg_head *head, prg_error *err)
{
    PRG_TRY(prg_source_peek(source, head, err));
    PRG_TRY(refuse_container(head, err));
    PRG_TRY(prg_source_expect_text(source, err));
    return prg_source_peek(source, head, err);
}

prg_status prg_refuse_other_text(const prg_head *head, prg_error *err)
{
    /* Take the file for binary data only if it has many control bytes. A stray zero byte is left to
     * the parser, whose error gives the line number. */
    size_t examined = prg_min(head->length, 4 * PRG_KIB);
    size_t controls = 0;
    for (size_t i = 0; i < examined; i++)
        controls += (unsigned char)head->bytes[i] < '\t';
    if (controls > 2 && controls * 40 > examined && memchr(head->bytes, 0, examined))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is not text; if it holds pairs of little-endian ids, say "
                        "--format binary32 or --format binary64",
                        head->file_name);

    const char *end = head->bytes + head->length;
    if (prg_begins_with(head->bytes, end, "version https://git-lfs."))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is a Git LFS pointer, not the data; fetch that with git lfs pull",
                        head->file_name);
    /* TGF's rows of ids and labels would be mistaken for edges. */
    if (prg_has_extension(head, ".tgf"))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is Trivial Graph Format, which prgraph does not read; pipe its "
                        "edges in: sed '1,/^#/d' FILE | prgraph-convert - --columns 1,2",
                        head->file_name);
    if (memchr(head->bytes, '\t', (size_t)(prg_line_end(head->bytes, end) - head->bytes)))
        return PRG_OK;
    for (size_t i = 0; i < PRG_COUNT_OF(languages); i++)
        if (prg_begins_with(head->bytes, end, languages[i].opening))
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s: this is %s, which prgraph does not read; export it as CSV",
                            head->file_name, languages[i].kind);
    return PRG_OK;
}

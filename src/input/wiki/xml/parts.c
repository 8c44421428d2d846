#include "input/wiki/xml/parts.h"

#include "input/text/ascii.h"
#include "input/text/lines.h"
#include "input/wiki/xml/parser.h"
#include "job/progress.h"

#include <inttypes.h>
#include <stdlib.h>
#include <xxhash.h>

/* A file is taken for a stub dump, which omits all text, if none of its first pages has text and
 * this many are marked as omitting it (or all, if there are fewer pages). A lower count could be an
 * accident. */
#define STUBS_TO_BE_SURE 3

typedef struct {
    uint64_t pages;
    uint64_t texts_left_out;
    bool has_text;
    uint64_t first_title_hash;
    uint64_t first_id; /* the range of page ids in the file's name; 0 if it has none */
    uint64_t last_id;
} part_survey;

typedef struct {
    const prg_file_set *files;
    prg_xml_dump *dump;
    prg_xml_parser *parser;
    prg_title host; /* the wiki's host name, as the first file gives it */
    part_survey *current;
    part_survey parts[];
} dump_survey;

/* True if the root element is <mediawiki>. It skips what may come before the root: an XML
 * declaration, comments and a DOCTYPE. */
bool prg_is_xml_dump(const prg_head *head)
{
    const char *end = head->bytes + head->length;
    const char *at = prg_skip_spaces(head->bytes);
    while (at && at[0] == '<' && (at[1] == '?' || at[1] == '!'))
        at = memchr(at + 1, '<', (size_t)(end - at) - 1);
    size_t length = at ? prg_match_word(at, end, "<mediawiki") : 0;
    return length > 0 && (prg_is_space(at[length]) || at[length] == '>');
}

static prg_status note_page(void *context, prg_xml_page *page, prg_error *err)
{
    (void)err;
    part_survey *part = ((dump_survey *)context)->current;
    if (part->pages++ == 0)
        part->first_title_hash = XXH3_64bits(page->title.bytes, page->title.length);
    part->texts_left_out += page->text_left_out;
    part->has_text |= page->text_length > 0;
    return PRG_OK;
}

/* The host name in a URL, such as "en.wikipedia.org". Exports in older schemas identify their wiki
 * only by this. */
static prg_name host_of(const prg_title *address)
{
    const char *end = address->bytes + address->length;
    const char *slashes = memmem(address->bytes, address->length, "//", 2);
    const char *host = slashes ? slashes + 2 : end;
    return (prg_name){host, (size_t)(prg_find_or_end(host, end, '/') - host)};
}

static prg_status check_site(dump_survey *survey, size_t part, prg_error *err)
{
    const prg_file_set *files = survey->files;
    const prg_xml_site *site = prg_xml_site_of(survey->parser);
    const char *file_name = prg_source_name(files->sources[part]);
    prg_origin origin = prg_origin_of(file_name, (prg_name){site->wiki.bytes, site->wiki.length});
    PRG_TRY(prg_origins_add(files->job, &survey->dump->origins, &origin, err));

    prg_name host = host_of(&site->base);
    prg_title *first_host = &survey->host;
    if (part == 0) {
        memcpy(first_host->bytes, host.bytes, host.length);
        first_host->length = host.length;
        survey->dump->case_sensitive = site->case_sensitive;
    }
    if (site->case_sensitive != survey->dump->case_sensitive ||
        prg_compare_bytes(host.bytes, host.length, first_host->bytes, first_host->length) != 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s and %s differ in their <siteinfo>; give the files of one wiki",
                        prg_source_name(files->sources[0]), file_name);
    return PRG_OK;
}

static prg_status check_pages(const dump_survey *survey, size_t part, prg_error *err)
{
    prg_source *const *sources = survey->files->sources;
    const part_survey *found = &survey->parts[part];
    if (!found->has_text && found->texts_left_out >= prg_clamp(found->pages, 1, STUBS_TO_BE_SURE))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the pages come without their text, as in a stub dump; download "
                        "pages-articles instead",
                        prg_source_name(sources[part]));
    for (size_t other = 0; other < part && found->pages > 0; other++)
        if (survey->parts[other].first_title_hash == found->first_title_hash)
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s and %s begin with the same page; give either the whole dump or "
                            "each of its parts, once",
                            prg_source_name(sources[other]), prg_source_name(sources[part]));
    return PRG_OK;
}

/* Reads the range of page ids from a name that ends like ".xml-p41243p151573.bz2". */
static void note_ids(const char *file_name, part_survey *part)
{
    static const char mark[] = ".xml-p";
    const char *found = strstr(file_name, mark);
    if (!found)
        return;
    char *end;
    part->first_id = strtoull(found + strlen(mark), &end, 10);
    part->last_id = *end == 'p' ? strtoull(end + 1, NULL, 10) : 0;
}

static void warn_of_gaps(const dump_survey *survey)
{
    const prg_file_set *files = survey->files;
    for (size_t part = 0; part < files->count; part++) {
        uint64_t first_id = survey->parts[part].first_id;
        bool follows_on = first_id <= 1;
        for (size_t other = 0; other < files->count; other++)
            follows_on |= survey->parts[other].last_id == first_id - 1;
        if (!follows_on)
            prg_warn(files->job,
                     "%s: no part that was given ends at page %" PRIu64
                     ", so one seems to be missing",
                     prg_source_name(files->sources[part]), first_id - 1);
    }
}

static prg_status check_part(dump_survey *survey, size_t part, prg_error *err)
{
    prg_source *source = survey->files->sources[part];
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    if (*prg_skip_spaces(head.bytes) != '<')
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is no XML dump, and XML dumps cannot be mixed with other input "
                        "(a multistream index is not needed); leave it out",
                        head.file_name);

    const char *fault;
    survey->current = &survey->parts[part];
    note_ids(head.file_name, survey->current);
    prg_xml_parser_restart(survey->parser);
    if (prg_xml_parse(survey->parser, head.bytes, head.length, head.whole, &fault, err) != PRG_OK) {
        if (err->status == PRG_ERR_INPUT)
            prg_error_prepend(err, "%s: line %zu: ", head.file_name,
                              1 + prg_count_line_ends(head.bytes, (size_t)(fault - head.bytes)));
        prg_source_check_damage(source, err);
        return err->status;
    }
    prg_source_suspend(source);
    PRG_TRY(check_site(survey, part, err));
    return check_pages(survey, part, err);
}

prg_status prg_xml_check_parts(const prg_file_set *files, prg_xml_dump *dump, prg_error *err)
{
    dump_survey *survey;
    PRG_TRY_ALLOC(survey, files->budget, sizeof *survey + files->count * sizeof(part_survey), err);
    survey->files = files;
    survey->dump = dump;
    prg_status status = prg_xml_parser_create(files->budget, PRG_HEAD_BYTES, note_page, survey,
                                              &survey->parser, err);
    for (size_t part = 0; part < files->count && status == PRG_OK; part++)
        status = check_part(survey, part, err);
    if (status == PRG_OK)
        warn_of_gaps(survey);
    prg_xml_parser_destroy(survey->parser);
    prg_free(survey);
    return status;
}

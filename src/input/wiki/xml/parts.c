#include "input/wiki/xml/parts.h"

#include "input/text/ascii.h"
#include "input/text/lines.h"
#include "input/wiki/xml/parser.h"
#include "job/progress.h"

/* A file is taken for a stub dump, which omits all text, if none of its first pages has text and
 * this many are marked as omitting it (or all, if there are fewer pages). A lower count could be an
 * accident. */
#define STUBS_TO_BE_SURE 3

typedef struct {
    uint64_t pages;
    uint64_t texts_left_out;
    bool has_text;
} part_survey;

typedef struct {
    const prg_file_set *files;
    prg_xml_dump *dump;
    prg_xml_parser *parser;
    prg_namespaces chosen;      /* without the names that the files give */
    const char *file_with_base; /* the file that dump->site.base is from */
    /* Of the current file. */
    prg_xml_site site;
    part_survey found;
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

prg_origin prg_xml_origin(const prg_head *head)
{
    static const char tag[] = "<dbname>";
    const char *end = memmem(head->bytes, head->length, "</siteinfo>", strlen("</siteinfo>"));
    const char *found =
        end ? memmem(head->bytes, (size_t)(end - head->bytes), tag, strlen(tag)) : NULL;
    prg_name wiki = {0};
    if (found) {
        wiki.bytes = found + strlen(tag);
        wiki.length = (size_t)(prg_find_or_end(wiki.bytes, end, '<') - wiki.bytes);
    }
    return prg_origin_of(head->file_name, wiki);
}

static prg_status note_page(void *context, prg_xml_page *page, prg_error *err)
{
    (void)err;
    part_survey *found = &((dump_survey *)context)->found;
    found->pages++;
    found->texts_left_out += page->revision.text_state == PRG_TEXT_LEFT_OUT;
    found->has_text |= page->revision.text_length > 0;
    return PRG_OK;
}

static prg_name name_in(const prg_title *text)
{
    return (prg_name){text->bytes, text->length};
}

static int compare(prg_name a, prg_name b)
{
    return prg_compare_bytes(a.bytes, a.length, b.bytes, b.length);
}

static prg_status fail_differing(const char *file_name, const char *other, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s and %s differ in their <siteinfo>; give the files of one wiki", other,
                    file_name);
}

/* Exports in older schemas identify their wiki only by the host. Of several addresses on one host
 * the last in bytewise order is kept, which prefers https and ignores the order of the files. */
static prg_status merge_base(dump_survey *survey, const char *file_name, prg_error *err)
{
    prg_name base = name_in(&survey->site.base);
    prg_name known = name_in(&survey->dump->site.base);
    if (base.length > 0 && known.length > 0 && compare(prg_host_of(base), prg_host_of(known)) != 0)
        return fail_differing(file_name, survey->file_with_base, err);
    if (compare(base, known) > 0) {
        survey->dump->site.base = survey->site.base;
        survey->file_with_base = file_name;
    }
    return PRG_OK;
}

/* The files must agree on the chosen namespaces, or one page would have two names. */
static prg_status merge_namespaces(const dump_survey *survey, const char *file_name, prg_error *err)
{
    const prg_xml_site *site = &survey->site;
    prg_xml_site *known = &survey->dump->site;
    for (size_t index = 0; index < site->namespaces.count; index++) {
        const prg_namespace *entry = &site->namespaces.entries[index];
        prg_name prefix = prg_namespace_prefix(&site->namespaces, entry->number);
        if (entry->named_by_dump)
            PRG_TRY(prg_namespaces_set_name(&known->namespaces, entry->number,
                                            (prg_name){prefix.bytes, prefix.length - 1}, err));
        if (index >= site->namespaces.chosen_count)
            continue;
        if (prg_site_capitalises(site, entry->number) != prg_site_capitalises(known, entry->number))
            return fail_differing(file_name, prg_source_name(survey->files->sources[0]), err);
        prg_name earlier = prg_namespace_prefix(&known->namespaces, entry->number);
        if (entry->named_by_dump && compare(prefix, earlier) != 0)
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s: namespace %d has the prefix %s, but %s in an earlier file; give "
                            "exports that agree, or leave it out of --namespaces",
                            file_name, (int)entry->number,
                            prg_quote(prefix.bytes, prefix.length).text,
                            prg_quote(earlier.bytes, earlier.length).text);
    }
    return PRG_OK;
}

static prg_status check_site(dump_survey *survey, size_t part, prg_error *err)
{
    const char *file_name = prg_source_name(survey->files->sources[part]);
    prg_origin origin = prg_origin_of(file_name, name_in(&survey->site.wiki));
    PRG_TRY(prg_origins_add(survey->files->job, &survey->dump->origins, &origin, err));
    if (part == 0) {
        survey->dump->site = survey->site;
        survey->file_with_base = file_name;
    }
    PRG_TRY(merge_base(survey, file_name, err));
    return merge_namespaces(survey, file_name, err);
}

static prg_status check_pages(const part_survey *found, const char *file_name, prg_error *err)
{
    if (found->has_text || found->texts_left_out < prg_clamp(found->pages, 1, STUBS_TO_BE_SURE))
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the pages come without their text, as in a stub dump; download "
                    "pages-articles instead",
                    file_name);
}

static prg_status check_part(dump_survey *survey, size_t part, prg_error *err)
{
    prg_source *source = survey->files->sources[part];
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    if (*prg_skip_spaces(head.bytes) != '<')
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is no XML dump, and XML dumps cannot be mixed with other input "
                        "than one page_props table "
                        "(a multistream index is not needed); leave it out",
                        head.file_name);

    const char *fault;
    survey->site = (prg_xml_site){.namespaces = survey->chosen};
    survey->found = (part_survey){0};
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
    return check_pages(&survey->found, prg_source_name(source), err);
}

static prg_status survey_parts(dump_survey *survey, prg_error *err)
{
    const prg_file_set *files = survey->files;
    PRG_TRY(prg_namespaces_parse(files->options->namespaces, &survey->chosen, err));
    prg_xml_plan plan = {note_page, survey, &survey->chosen, &survey->site, PRG_HEAD_BYTES};
    PRG_TRY(prg_xml_parser_create(files->budget, &plan, &survey->parser, err));
    for (size_t part = 0; part < files->count; part++)
        PRG_TRY(check_part(survey, part, err));

    const prg_xml_site *site = &survey->dump->site;
    if (site->base.length > 0 &&
        !prg_parse_base(name_in(&site->base), prg_site_capitalises(site, 0),
                        &survey->dump->address))
        prg_notice(files->job,
                   "%s: ignored the <base> %s, which is no http or https address of a page, or is "
                   "longer than %d bytes",
                   survey->file_with_base, prg_quote(site->base.bytes, site->base.length).text,
                   PRG_MAX_URL_PATTERN_BYTES);
    return PRG_OK;
}

prg_status prg_xml_check_parts(const prg_file_set *files, prg_xml_dump *dump, prg_error *err)
{
    dump_survey *survey;
    PRG_TRY_ALLOC(survey, files->budget, sizeof *survey, err);
    survey->files = files;
    survey->dump = dump;
    prg_status status = survey_parts(survey, err);
    prg_xml_parser_destroy(survey->parser);
    prg_free(survey);
    return status;
}

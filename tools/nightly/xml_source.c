/* xml_source.c: the MediaWiki Content File Exports, whose parts have names such as
 * enwiki-2026-10-01-p10p1113635.xml.bz2. The ranges of pages in those names need not abut, so they
 * cannot show that a part is missing. The directory's listing can. */
#include "nightly/source.h"

#include <stdlib.h>
#include <string.h>

#define TOP "other/mediawiki_content_current/"
#define LIST_NAME "SHA256SUMS"
#define PART_SUFFIX ".xml.bz2"
#define NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."

static path_text locate(wiki_dump *dump)
{
    dump->directory =
        path_of(TOP "%s/%s/xml/bzip2/", dump->wiki, date_with_hyphens(dump->date).text);
    return path_of(LIST_NAME);
}

static bool ends_with(const char *text, const char *suffix)
{
    return strlen(text) >= strlen(suffix) &&
           strcmp(strchr(text, '\0') - strlen(suffix), suffix) == 0;
}

/* A name becomes a local path, so it must be one of ours, and have no slash. */
static prg_status keep_parts(wiki_dump *dump, const char *prefix, prg_error *err)
{
    checksum_list *list = &dump->list;
    size_t kept = 0;
    for (size_t f = 0; f < list->count; f++) {
        const char *name = list->files[f].name;
        if (!ends_with(name, PART_SUFFIX))
            continue;
        if (strncmp(name, prefix, strlen(prefix)) != 0 || name[strspn(name, NAME_BYTES)])
            return fail(err, PRG_ERR_IO, "%s" LIST_NAME " lists \"%s\", which is no part of %s",
                        dump->directory.text, name, dump->wiki);
        list->files[kept++] = list->files[f];
    }
    list->count = kept;
    return PRG_OK;
}

static prg_status look_for_unlisted_part(dump_mirror *mirror, wiki_dump *dump, const char *prefix,
                                         prg_error *err)
{
    char *listing;
    prg_status status = mirror_list(mirror, dump->directory.text, &listing, err);
    if (status == PRG_OK && !strstr(listing, LIST_NAME))
        status = fail(err, PRG_ERR_IO, "%s/%s is no listing of that directory", mirror->name.text,
                      dump->directory.text);
    for (const char *at = listing; status == PRG_OK && (at = strstr(at, prefix)); at++) {
        path_text name = path_of("%.*s", (int)strspn(at, NAME_BYTES), at);
        if (ends_with(name.text, PART_SUFFIX) && !find_listed(&dump->list, name.text))
            (void)snprintf(dump->lacks, sizeof dump->lacks, "its list of checksums lacks %.*s",
                           NAME_MAX, name.text);
    }
    free(listing);
    if (!mirror->was_missing)
        return status;
    dump->doubt = "the mirror has no listing of its directory, so a missing part would go unseen";
    return PRG_OK;
}

static prg_status select_parts(dump_mirror *mirror, const char *text, wiki_dump *dump,
                               prg_error *err)
{
    if (dump->list.malformed_line) /* it may have been a part's */
        return fail(err, PRG_ERR_IO, "%s" LIST_NAME ": line %zu is no checksum and name",
                    dump->directory.text, dump->list.malformed_line);
    path_text prefix = path_of("%s-", dump->wiki);
    TRY(keep_parts(dump, prefix.text, err));
    if (dump->list.count > 0 && (ends_with(text, "\n") || ends_with(text, PART_SUFFIX)))
        return look_for_unlisted_part(mirror, dump, prefix.text, err);
    (void)snprintf(dump->lacks, sizeof dump->lacks, "its list of checksums is cut short");
    return PRG_OK;
}

const dump_source xml_source = {.top = TOP,
                                .date_shape = "9999-99-99/",
                                .checksums = CHECKSUM_SHA256,
                                .locate = locate,
                                .select = select_parts};

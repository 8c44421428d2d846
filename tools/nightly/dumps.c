#include "nightly/dumps.h"

#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DOWNLOADS "dump"
#define PART_SUFFIX ".part"

static const dump_source *source_of(const job_settings *settings)
{
    static const dump_source *const sources[] = {
        [SOURCE_SQL] = &sql_source, [SOURCE_XML] = &xml_source};
    return sources[settings->source];
}

/* Finding dumps */

static path_text dumps_directory(const job_settings *settings, const char *wiki)
{
    return path_of("%s%s/", source_of(settings)->top, wiki);
}

path_text dumps_location(const dump_mirror *mirror, const job_settings *settings, const char *wiki)
{
    return path_of("%s/%s", mirror->name.text, dumps_directory(settings, wiki).text);
}

static prg_status insert_date(date_list *list, dump_date date, prg_error *err)
{
    size_t place = 0;
    while (place < list->count && strcmp(list->dates[place].text, date.text) > 0)
        place++;
    if (place < list->count && strcmp(list->dates[place].text, date.text) == 0)
        return PRG_OK;
    dump_date *dates = reallocarray(list->dates, list->count + 1, sizeof *dates);
    if (!dates)
        return fail_for_memory(err);
    memmove(dates + place + 1, dates + place, (list->count++ - place) * sizeof *dates);
    dates[place] = date;
    list->dates = dates;
    return PRG_OK;
}

static prg_status find_dates(const char *listing, const char *shape, date_list *list,
                             prg_error *err)
{
    for (const char *at = listing; *at; at++) {
        dump_date date = date_at(at, shape);
        if (date.text[0] && (at == listing || !isalnum((unsigned char)at[-1])))
            TRY(insert_date(list, date, err));
    }
    return list->count > 0 ? PRG_OK
                           : fail(err, PRG_ERR_IO, "no directory there has a date for a name");
}

prg_status list_dates(dump_mirror *mirror, const job_settings *settings, const char *wiki,
                      date_list *list, prg_error *err)
{
    *list = (date_list){0};
    if (settings->date.text[0])
        return insert_date(list, settings->date, err);
    char *listing;
    prg_error cause;
    prg_status status = mirror_list(mirror, dumps_directory(settings, wiki).text, &listing, &cause);
    if (status == PRG_OK)
        status = find_dates(listing, source_of(settings)->date_shape, list, &cause);
    free(listing);
    if (status == PRG_OK)
        return PRG_OK;
    return fail(err, status, "cannot list the dumps in %s: %s",
                dumps_location(mirror, settings, wiki).text, cause.message);
}

/* For the status of a request for the file of that name. */
static prg_status note_if_missing(const dump_mirror *mirror, prg_status status, const char *name,
                                  wiki_dump *dump)
{
    if (status == PRG_OK || !mirror->was_missing)
        return status;
    (void)snprintf(dump->lacks, sizeof dump->lacks, "the mirror lacks %.*s", NAME_MAX, name);
    dump->lacks_only_optional =
        dump->last_is_optional && strcmp(name, dump->list.files[dump->list.count - 1].name) == 0;
    return PRG_OK;
}

prg_status describe_dump(dump_mirror *mirror, const job_settings *settings, wiki_dump *dump,
                         prg_error *err)
{
    const dump_source *source = source_of(settings);
    dump->checksums = source->checksums;
    path_text list_name = source->locate(dump);
    path_text list_path = path_of("%s%s", dump->directory.text, list_name.text);
    char *text;
    prg_status status = mirror_read(mirror, list_path.text, &text, err);
    if (status != PRG_OK)
        return note_if_missing(mirror, status, list_name.text, dump);

    status = parse_checksum_list(dump->checksums, text, &dump->list, err);
    /* Such as the page of a proxy that gives its errors the status 200. */
    if (status == PRG_OK && dump->list.malformed_line && dump->list.count == 0)
        status = fail(err, PRG_ERR_IO, "%s/%s is no list of checksums", mirror->name.text,
                      list_path.text);
    if (status == PRG_OK)
        status = source->select(mirror, text, dump, err);
    free(text);
    return status;
}

void leave_out_optional(wiki_dump *dump)
{
    dump->list.count--;
    dump->last_is_optional = dump->lacks_only_optional = false;
    dump->lacks[0] = '\0';
}

void free_dump(wiki_dump *dump)
{
    free(dump->list.files);
}

/* Downloading. Nothing here is synced, since a file is checked each time that it is used. */

path_text download_path(const listed_file *file)
{
    return path_of(DOWNLOADS "/%s", file->name);
}

/* Continues the part until it has its checksum, or stops growing. A response can end early and give
 * no sign of that, so one request is not always enough. */
static prg_status finish_part(dump_mirror *mirror, const wiki_dump *dump, const listed_file *file,
                              const char *part, bool *matches, prg_error *err)
{
    path_text path = path_of("%s%s", dump->directory.text, file->name);
    uint64_t bytes_before;
    do {
        bytes_before = file_size(part);
        TRY(mirror_continue(mirror, path.text, part, err));
        TRY(compare_checksum(dump->checksums, part, file->sum, matches, err));
    } while (!*matches && file_size(part) > bytes_before);
    return *matches ? PRG_OK : remove_tree(part, err);
}

static prg_status download_file(dump_mirror *mirror, const wiki_dump *dump, const listed_file *file,
                                prg_error *err)
{
    path_text path = download_path(file);
    path_text part = path_of("%s" PART_SUFFIX, path.text);
    bool matches;
    TRY(compare_checksum(dump->checksums, path.text, file->sum, &matches, err));
    if (matches)
        return PRG_OK;
    TRY(remove_tree(path.text, err));

    if (file_size(part.text) > 0) {
        say(NIGHTLY_NAME, "resuming %s", file->name);
        TRY(finish_part(mirror, dump, file, part.text, &matches, err));
    }
    if (!matches) {
        say(NIGHTLY_NAME, "downloading %s", file->name);
        TRY(finish_part(mirror, dump, file, part.text, &matches, err));
    }
    if (!matches)
        return fail(err, PRG_ERR_IO, "%s/%s%s does not have its published checksum",
                    mirror->name.text, dump->directory.text, file->name);
    return rename(part.text, path.text) == 0 ? PRG_OK : fail_on("create", path.text, err);
}

static bool is_listed(const void *context, const char *name)
{
    const checksum_list *list = context;
    for (size_t f = 0; f < list->count; f++)
        if (strcmp(name, list->files[f].name) == 0 ||
            strcmp(name, path_of("%s" PART_SUFFIX, list->files[f].name).text) == 0)
            return true;
    return false;
}

static const char *const endings[] = {".sql.gz", ".sql.gz" PART_SUFFIX, ".xml.bz2",
                                      ".xml.bz2" PART_SUFFIX};

static path_text downloads_pattern(const char *wiki, const char *ending)
{
    return path_of(DOWNLOADS "/%s-*%s", wiki, ending);
}

static prg_status remove_all_but(const char *wiki, const checksum_list *kept, prg_error *err)
{
    if (access(DOWNLOADS, F_OK) != 0)
        return PRG_OK;
    for (size_t e = 0; e < COUNT_OF(endings); e++)
        TRY(remove_matches(downloads_pattern(wiki, endings[e]).text, is_listed, kept, err));
    return PRG_OK;
}

prg_status remove_downloads(const char *wiki, prg_error *err)
{
    return remove_all_but(wiki, &(checksum_list){0}, err);
}

bool has_downloads(const char *wiki)
{
    bool found = false;
    for (size_t e = 0; e < COUNT_OF(endings) && !found; e++) {
        glob_t matches;
        found = glob(downloads_pattern(wiki, endings[e]).text, 0, NULL, &matches) == 0;
        globfree(&matches);
    }
    return found;
}

prg_status remove_dump(const wiki_dump *dump, prg_error *err)
{
    for (size_t f = 0; f < dump->list.count; f++) {
        path_text path = download_path(&dump->list.files[f]);
        TRY(remove_tree(path.text, err));
        TRY(remove_tree(path_of("%s" PART_SUFFIX, path.text).text, err));
    }
    return PRG_OK;
}

static bool has_download(const listed_file *file)
{
    return is_regular_file(download_path(file).text);
}

bool is_downloaded(const wiki_dump *dump)
{
    for (size_t f = 0; f < dump->list.count; f++)
        if (!has_download(&dump->list.files[f]))
            return false;
    return true;
}

static const listed_file *find_missing_file(dump_mirror *mirror, const wiki_dump *dump)
{
    const checksum_list *list = &dump->list;
    for (const listed_file *file = list->files; file < list->files + list->count; file++)
        if (!has_download(file) &&
            mirror_lacks(mirror, path_of("%s%s", dump->directory.text, file->name).text))
            return file;
    return NULL;
}

prg_status download_dump(dump_mirror *mirror, wiki_dump *dump, prg_error *err)
{
    /* A dump that cannot be had yet must not displace the downloads of one that can. */
    const listed_file *missing = find_missing_file(mirror, dump);
    if (missing)
        return note_if_missing(mirror, PRG_ERR_IO, missing->name, dump);

    TRY(make_directory(DOWNLOADS, err));
    TRY(remove_all_but(dump->wiki, &dump->list, err));
    for (size_t f = 0; f < dump->list.count && !dump->lacks[0]; f++) {
        const listed_file *file = &dump->list.files[f];
        mirror->was_missing = false;
        TRY(note_if_missing(mirror, download_file(mirror, dump, file, err), file->name, dump));
    }
    return PRG_OK;
}

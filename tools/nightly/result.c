#include "nightly/result.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define RESULTS "results"
#define RESULT_PATTERN RESULTS "/[0-9]*-??????"
#define CHECKSUMS_NAME "SHA256SUMS"

static const char *const file_names[] = {RANKS_NAME,      PAGE_NAME,      CONVERT_REPORT_NAME,
                                         RUN_REPORT_NAME, MADE_FROM_NAME, RECORD_NAME};

static prg_status read_first_release(const char *directory, const char *wiki, work_record *record,
                                     prg_error *err)
{
    char *made_from = read_small_file(path_of("%s/" MADE_FROM_NAME, directory).text);
    dump_date date = date_at(made_from ? made_from : "", "99999999 ");
    free(made_from);
    if (!date.text[0])
        return PRG_OK;
    TRY(assume_record(wiki, date, record, err));
    json_file *report = open_json(path_of("%s/" CONVERT_REPORT_NAME, directory).text);
    record->nodes = count_in(report, "nodes");
    record->edges = count_in(report, "edges");
    close_json(report);
    return PRG_OK;
}

prg_status read_published(const char *wiki, work_record *record, prg_error *err)
{
    return read_record(CURRENT "/" RECORD_NAME, record)
               ? PRG_OK
               : read_first_release(CURRENT, wiki, record, err);
}

void read_published_wikis(const job_settings *settings, work_record *records)
{
    json_file *file = open_json(CURRENT "/" RECORD_NAME);
    for (size_t w = 0; w < settings->wiki_count; w++)
        records[w] = record_of_wiki(file, settings->wikis[w].text);
    close_json(file);
}

static prg_status read_result(const char *directory, graph_slot slot, work_record *record,
                              prg_error *err)
{
    json_file *file = open_json(path_of("%s/" RECORD_NAME, directory).text);
    bool has_record = text_in(file, "date")[0];
    *record = record_of_wiki(file, slot.wiki);
    close_json(file);
    if (has_record || slot.step != STEP_BOTH)
        return PRG_OK;
    return read_first_release(directory, slot.wiki, record, err);
}

prg_status read_published_slot(graph_slot slot, work_record *record, prg_error *err)
{
    return read_result(CURRENT, slot, record, err);
}

prg_status find_comparable_result(graph_slot slot, const work_record *record, work_record *found,
                                  prg_error *err)
{
    TRY(read_published_slot(slot, found, err));
    glob_t kept = {0};
    if (!are_comparable(record, found))
        (void)glob(RESULT_PATTERN, 0, NULL, &kept); /* in order of name, and so of date */
    prg_status status = PRG_OK;
    for (size_t r = kept.gl_pathc; r > 0 && status == PRG_OK && !are_comparable(record, found); r--)
        status = read_result(kept.gl_pathv[r - 1], slot, found, err);
    globfree(&kept);
    if (!are_comparable(record, found))
        *found = (work_record){0};
    return status;
}

static prg_status find_damage(const checksum_list *list, const char **damaged_name, prg_error *err)
{
    for (size_t f = 0; f < COUNT_OF(file_names) && !*damaged_name; f++) {
        const listed_file *listed = find_listed(list, file_names[f]);
        bool matches = false;
        if (listed)
            TRY(compare_checksum(CHECKSUM_SHA256, path_of(CURRENT "/%s", listed->name).text,
                                 listed->sum, &matches, err));
        *damaged_name = matches ? NULL : file_names[f];
    }
    return PRG_OK;
}

prg_status inspect_published(result_state *state, const char **damaged_name, prg_error *err)
{
    *damaged_name = NULL;
    char *text = read_small_file(CURRENT "/" CHECKSUMS_NAME);
    if (!text) {
        *state = file_size(CURRENT "/" RANKS_NAME) > 0 ? RESULT_UNCHECKED : RESULT_NONE;
        return PRG_OK;
    }
    checksum_list list;
    prg_status status = parse_checksum_list(CHECKSUM_SHA256, text, &list, err);
    if (status == PRG_OK)
        status = find_damage(&list, damaged_name, err);
    free(list.files);
    free(text);
    *state = *damaged_name ? RESULT_DAMAGED : RESULT_WHOLE;
    return status;
}

static prg_status write_checksums(prg_job *job, prg_error *err)
{
    path_text text = {""};
    for (size_t f = 0; f < COUNT_OF(file_names); f++) {
        path_text path = path_of(ATTEMPT "/%s", file_names[f]);
        if (file_size(path.text) == 0)
            return fail(err, PRG_ERR_INPUT, "the result is refused: %s is missing or empty",
                        path.text);
        checksum sum;
        TRY(checksum_of_file(CHECKSUM_SHA256, path.text, &sum, err));
        text = path_of("%s%s  %s\n", text.text, sum.hex, file_names[f]);
    }
    return write_small_file(job, ATTEMPT "/" CHECKSUMS_NAME, text.text, err);
}

/* `directory` is empty. If it is on another file system, the files are copied. */
static prg_status move_attempt(prg_job *job, const char *directory, prg_error *err)
{
    if (rename(ATTEMPT, directory) == 0)
        return sync_directory_of(directory, err);
    struct stat attempt;
    if (errno != EXDEV || stat(ATTEMPT, &attempt) != 0 || chmod(directory, attempt.st_mode) != 0)
        return fail_on("create", directory, err);
    for (size_t f = 0; f <= COUNT_OF(file_names); f++) {
        const char *name = f < COUNT_OF(file_names) ? file_names[f] : CHECKSUMS_NAME;
        TRY(copy_text_file(job, path_of(ATTEMPT "/%s", name).text,
                           path_of("%s/%s", directory, name).text, err));
    }
    return sync_directory_of(directory, err);
}

typedef struct {
    path_text newest;
    path_text previous;
} kept_results;

static bool is_kept(const void *context, const char *name)
{
    const kept_results *kept = context;
    return strcmp(name, last_component(kept->newest.text)) == 0 ||
           strcmp(name, last_component(kept->previous.text)) == 0;
}

prg_status publish(prg_job *job, const work_record *record, member_records members,
                   prg_error *leftover, prg_error *err)
{
    leftover->status = PRG_OK;
    TRY(write_record(job, ATTEMPT "/" RECORD_NAME, record, members, err));
    TRY(write_checksums(job, err));

    kept_results kept = {.newest = path_of(RESULTS "/%s-XXXXXX", record->date.text)};
    bool has_previous = realpath(CURRENT, kept.previous.text) != NULL;
    TRY(make_directory(RESULTS, err));
    if (!mkdtemp(kept.newest.text)) /* only to reserve a name */
        return fail_on("create a directory in", RESULTS, err);
    if (move_attempt(job, kept.newest.text, err) != PRG_OK) {
        prg_error ignored;
        (void)remove_tree(kept.newest.text, &ignored);
        return err->status;
    }

    TRY(remove_tree(CURRENT ".new", err));
    if (symlink(kept.newest.text, CURRENT ".new") != 0)
        return fail_on("create", CURRENT ".new", err);
    TRY(rename_durably(CURRENT ".new", CURRENT, err));
    if (has_previous) /* else any of them may be the one before */
        leftover->status = remove_matches(RESULT_PATTERN, is_kept, &kept, leftover);
    return PRG_OK;
}

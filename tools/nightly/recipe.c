#include "nightly/recipe.h"

#include "common/cost.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static prg_status mix_in(checksum *total, const char *text, prg_error *err)
{
    checksum sum;
    TRY(checksum_of_text(text, &sum, err));
    return checksum_of_text(path_of("%s %s", total->hex, sum.hex).text, total, err);
}

/* Inputs */

/* As prgraph-convert chooses among a directory's entries. */
static int is_read(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_name[0] != '_';
}

static prg_status mix_in_entry(checksum *total, const char *directory, const char *name,
                               prg_error *err)
{
    checksum sum;
    TRY(checksum_of_input(path_of("%s/%s", directory, name).text, &sum, err));
    TRY(mix_in(total, name, err));
    return mix_in(total, sum.hex, err);
}

static prg_status checksum_of_directory(const char *path, checksum *sum, prg_error *err)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_read, alphasort);
    if (count < 0)
        return fail_on("list", path, err);
    prg_status status = checksum_of_text("directory", sum, err);
    for (int e = 0; e < count; e++) {
        if (status == PRG_OK)
            status = mix_in_entry(sum, path, entries[e]->d_name, err);
        free(entries[e]);
    }
    free(entries);
    return status;
}

prg_status checksum_of_input(const char *path, checksum *sum, prg_error *err)
{
    *sum = (checksum){""};
    struct stat status = {0};
    if (strcmp(path, "-") != 0 && stat(path, &status) != 0)
        return PRG_OK; /* it may be no path at all; else the program will say what is wrong */
    if (S_ISREG(status.st_mode))
        return checksum_of_file(CHECKSUM_SHA256, path, sum, err);
    if (S_ISDIR(status.st_mode))
        return checksum_of_directory(path, sum, err);
    if (strcmp(path, "/dev/null") == 0)
        return PRG_OK;
    return checksum_of_text(path_of("%d %f", getpid(), wall_seconds()).text, sum, err);
}

/* Options */

static prg_status checksum_of_options(const job_settings *settings, conversion_step step,
                                      checksum *sum, prg_error *err)
{
    TRY(checksum_of_text("", sum, err));
    word_cursor cursor = {.settings = settings, .step = step};
    for (convert_word word; next_convert_word(&cursor, &word);)
        if (!word.neutral)
            TRY(mix_in(sum, word.text, err));
    return PRG_OK;
}

prg_status checksum_of_member_options(const job_settings *settings, checksum *sum, prg_error *err)
{
    return checksum_of_options(settings, STEP_MEMBER, sum, err);
}

static prg_status begin_recipe(const job_settings *settings, conversion_step step, checksum *recipe,
                               prg_error *err)
{
    TRY(mix_in(recipe, PRG_VERSION, err));
    word_cursor cursor = {.settings = settings, .step = step};
    for (convert_word word; next_convert_word(&cursor, &word);) {
        /* A member's dump is gone, and another --memory is no reason to fetch it again. */
        if (word.neutral && step == STEP_MEMBER)
            continue;
        TRY(mix_in(recipe, word.text, err));
        checksum content = {""};
        if (word.may_be_path)
            TRY(checksum_of_input(word.value, &content, err));
        if (content.hex[0])
            TRY(mix_in(recipe, content.hex, err));
    }
    return PRG_OK;
}

/* Records */

static prg_status begin_plan(const job_settings *settings, conversion_step step, const char *wiki,
                             work_record *record, prg_error *err)
{
    *record = (work_record){0};
    COPY_TEXT(record->wiki, wiki);
    COPY_TEXT(record->source, source_name(settings->source));
    COPY_TEXT(record->key, step == STEP_MEMBER ? "" : naming_field(settings));
    TRY(checksum_of_options(settings, step, &record->options, err));
    return begin_recipe(settings, step, &record->recipe, err);
}

prg_status plan_conversion(const job_settings *settings, conversion_step step,
                           const wiki_dump *dump, work_record *record, prg_error *err)
{
    TRY(begin_plan(settings, step, dump->wiki, record, err));
    record->date = dump->date;
    for (size_t f = 0; f < dump->list.count; f++) {
        TRY(mix_in(&record->recipe, dump->list.files[f].name, err));
        TRY(mix_in(&record->recipe, dump->list.files[f].sum.hex, err));
    }
    return PRG_OK;
}

prg_status plan_join(const job_settings *settings, const work_record *members, work_record *record,
                     prg_error *err)
{
    TRY(begin_plan(settings, STEP_JOIN, JOINED_WIKIS, record, err));
    record->date = members[0].date;
    for (const work_record *member = members; member < members + settings->wiki_count; member++) {
        if (strcmp(member->date.text, record->date.text) < 0)
            record->date = member->date;
        TRY(mix_in(&record->options, member->wiki, err));
        TRY(mix_in(&record->options, member->options.hex, err));
        TRY(mix_in(&record->recipe, member->recipe.hex, err));
    }
    return PRG_OK;
}

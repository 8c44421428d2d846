#include "nightly/record.h"

#include "nightly/child.h"
#include "nightly/json_file.h"

#include <stdlib.h>
#include <string.h>

static prg_status begin_record(const char *wiki, source_kind source, char *const *convert_words,
                               dump_date date, work_record *record, prg_error *err)
{
    *record = (work_record){.date = date};
    (void)snprintf(record->wiki, sizeof record->wiki, "%s", wiki);
    (void)snprintf(record->source, sizeof record->source, "%s", source_name(source));
    char *options = quote_words(convert_words);
    prg_status status =
        options ? checksum_of_text(options, &record->options, err) : fail_for_memory(err);
    free(options);
    return status;
}

static prg_status add_to_recipe(checksum *recipe, const char *name, checksum sum, prg_error *err)
{
    return checksum_of_text(path_of("%s %s %s", recipe->hex, sum.hex, name).text, recipe, err);
}

/* An option such as --nodes names a file, and a change to that calls for a new graph too. */
static prg_status add_named_file(checksum *recipe, const char *word, prg_error *err)
{
    const char *equals = strncmp(word, "--", 2) == 0 ? strchr(word, '=') : NULL;
    const char *path = equals ? equals + 1 : word;
    if (!is_regular_file(path))
        return PRG_OK;
    checksum sum;
    TRY(checksum_of_file(CHECKSUM_SHA256, path, &sum, err));
    return add_to_recipe(recipe, path, sum, err);
}

prg_status plan_record(const job_settings *settings, const wiki_dump *dump, work_record *record,
                       prg_error *err)
{
    const wordexp_t *words = &settings->convert_words;
    TRY(begin_record(dump->wiki, settings->source, words->we_wordv, dump->date, record, err));
    record->recipe = record->options;
    for (size_t w = 0; w < words->we_wordc; w++)
        TRY(add_named_file(&record->recipe, words->we_wordv[w], err));
    for (size_t f = 0; f < dump->list.count; f++)
        TRY(add_to_recipe(&record->recipe, dump->list.files[f].name, dump->list.files[f].sum, err));
    return PRG_OK;
}

prg_status assume_record(const char *wiki, dump_date date, work_record *record, prg_error *err)
{
    return begin_record(wiki, SOURCE_SQL, NULL, date, record, err);
}

bool read_record(const char *path, work_record *record)
{
    json_file *file = open_json(path);
    *record = (work_record){.date = date_at(text_in(file, "date"), "99999999"),
                            .nodes = count_in(file, "nodes"),
                            .edges = count_in(file, "edges")};
    COPY_TEXT_IN(record->wiki, file, "wiki");
    COPY_TEXT_IN(record->source, file, "source");
    COPY_TEXT_IN(record->options.hex, file, "options");
    COPY_TEXT_IN(record->recipe.hex, file, "recipe");
    COPY_TEXT_IN(record->identity, file, "identity");
    COPY_TEXT_IN(record->seeds.hex, file, "seeds");
    close_json(file);
    if (!record->date.text[0])
        *record = (work_record){0};
    return record->date.text[0];
}

prg_status write_record(prg_job *job, const char *path, const work_record *record, prg_error *err)
{
    json_writer json;
    TRY(json_start(&json, job, path, err));
    json_string(&json, "wiki", record->wiki);
    json_string(&json, "source", record->source);
    json_string(&json, "date", record->date.text);
    json_string(&json, "options", record->options.hex);
    json_string(&json, "recipe", record->recipe.hex);
    json_string(&json, "identity", record->identity);
    json_count(&json, "nodes", record->nodes);
    json_count(&json, "edges", record->edges);
    json_string(&json, "seeds", record->seeds.hex);
    return json_finish(&json, err);
}

bool same_series(const work_record *record, const job_settings *settings)
{
    return strcmp(record->wiki, settings->wiki) == 0 &&
           strcmp(record->source, source_name(settings->source)) == 0;
}

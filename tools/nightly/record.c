#include "nightly/record.h"

#include "nightly/json_file.h"

#include <string.h>

static prg_status begin_record(const char *wiki, source_kind source, dump_date date,
                               work_record *record, prg_error *err)
{
    *record = (work_record){.date = date};
    (void)snprintf(record->wiki, sizeof record->wiki, "%s", wiki);
    (void)snprintf(record->source, sizeof record->source, "%s", source_name(source));
    return checksum_of_text("", &record->options, err);
}

static prg_status mix_in(checksum *total, const char *text, prg_error *err)
{
    checksum sum;
    TRY(checksum_of_text(text, &sum, err));
    return checksum_of_text(path_of("%s %s", total->hex, sum.hex).text, total, err);
}

/* If the word is an option that cannot change the nodes or the edges, the number of words that it
 * takes up; else 0. */
static size_t neutral_words(const char *word)
{
    static const struct {
        const char *name;
        size_t words;
    } neutral[] = {{"--memory", 2}, {"--threads", 2}, {"--temp-dir", 2},  {"--order", 2},
                   {"--quiet", 1},  {"-q", 1},        {"--if-changed", 1}};
    size_t length = strcspn(word, "=");
    for (size_t n = 0; n < COUNT_OF(neutral); n++)
        if (strlen(neutral[n].name) == length && strncmp(word, neutral[n].name, length) == 0)
            return word[length] ? 1 : neutral[n].words;
    return 0;
}

/* The word may name a file, and then a change to that file calls for a new graph too. */
static prg_status mix_in_word(checksum *recipe, const char *word, prg_error *err)
{
    TRY(mix_in(recipe, word, err));
    const char *equals = strncmp(word, "--", 2) == 0 ? strchr(word, '=') : NULL;
    const char *path = equals ? equals + 1 : word;
    if (!is_regular_file(path))
        return PRG_OK;
    checksum sum;
    TRY(checksum_of_file(CHECKSUM_SHA256, path, &sum, err));
    return mix_in(recipe, sum.hex, err);
}

prg_status plan_record(const job_settings *settings, const wiki_dump *dump, work_record *record,
                       prg_error *err)
{
    TRY(begin_record(dump->wiki, settings->source, dump->date, record, err));
    TRY(mix_in(&record->recipe, PRG_VERSION, err));
    const wordexp_t *words = &settings->convert_words;
    for (size_t w = 0, neutral_until = 0; w < words->we_wordc; w++) {
        const char *word = words->we_wordv[w];
        if (w >= neutral_until)
            neutral_until = w + neutral_words(word);
        if (w >= neutral_until)
            TRY(mix_in(&record->options, word, err));
        TRY(mix_in_word(&record->recipe, word, err));
    }
    for (size_t f = 0; f < dump->list.count; f++) {
        TRY(mix_in(&record->recipe, dump->list.files[f].name, err));
        TRY(mix_in(&record->recipe, dump->list.files[f].sum.hex, err));
    }
    return PRG_OK;
}

prg_status assume_record(const char *wiki, dump_date date, work_record *record, prg_error *err)
{
    return begin_record(wiki, SOURCE_SQL, date, record, err);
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
    COPY_TEXT_IN(record->identity.text, file, "identity");
    COPY_TEXT_IN(record->seeds.hex, file, "seeds");
    COPY_TEXT_IN(record->defect, file, "defect");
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
    json_string(&json, "identity", record->identity.text);
    json_count(&json, "nodes", record->nodes);
    json_count(&json, "edges", record->edges);
    json_string(&json, "seeds", record->seeds.hex);
    if (record->defect[0])
        json_string(&json, "defect", record->defect);
    return json_finish(&json, err);
}

bool are_comparable(const work_record *record, const work_record *other)
{
    return strcmp(record->wiki, other->wiki) == 0 && strcmp(record->source, other->source) == 0 &&
           strcmp(record->options.hex, other->options.hex) == 0;
}

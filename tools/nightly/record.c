#include "nightly/record.h"

#include <string.h>

#define MEMBERS_KEY "wikis"

prg_status assume_record(const char *wiki, dump_date date, work_record *record, prg_error *err)
{
    *record = (work_record){.date = date};
    COPY_TEXT(record->wiki, wiki);
    COPY_TEXT(record->source, source_name(SOURCE_SQL));
    return checksum_of_text("", &record->options, err);
}

static work_record record_in(const json_file *object)
{
    work_record record = {.date = date_at(text_in(object, "date"), "99999999"),
                          .nodes = count_in(object, "nodes"),
                          .edges = count_in(object, "edges"),
                          .ids = count_in(object, "ids"),
                          .partial = flag_in(object, "partial")};
    COPY_TEXT_IN(record.wiki, object, "wiki");
    COPY_TEXT_IN(record.source, object, "source");
    COPY_TEXT_IN(record.key, object, "key");
    COPY_TEXT_IN(record.options.hex, object, "options");
    COPY_TEXT_IN(record.recipe.hex, object, "recipe");
    COPY_TEXT_IN(record.identity.text, object, "identity");
    COPY_TEXT_IN(record.seeds.hex, object, "seeds");
    COPY_TEXT_IN(record.only.hex, object, "only");
    COPY_TEXT_IN(record.defect, object, "defect");
    return record.date.text[0] ? record : (work_record){0};
}

bool read_record(const char *path, work_record *record)
{
    json_file *file = open_json(path);
    *record = record_in(file);
    close_json(file);
    return record->date.text[0];
}

work_record record_of_wiki(const json_file *file, const char *wiki)
{
    bool stood_alone = strcmp(text_in(file, "wiki"), wiki) == 0;
    return record_in(stood_alone ? file : object_in(object_in(file, MEMBERS_KEY), wiki));
}

static void write_graph_facts(json_writer *json, const work_record *record)
{
    json_string(json, "wiki", record->wiki);
    json_string(json, "source", record->source);
    json_string(json, "date", record->date.text);
    json_string(json, "options", record->options.hex);
    json_string(json, "recipe", record->recipe.hex);
    json_string(json, "identity", record->identity.text);
    json_count(json, "nodes", record->nodes);
    json_count(json, "edges", record->edges);
    json_count(json, "ids", record->ids);
}

prg_status write_record(prg_job *job, const char *path, const work_record *record,
                        member_records members, prg_error *err)
{
    json_writer json;
    TRY(json_start(&json, job, path, err));
    write_graph_facts(&json, record);
    json_string(&json, "key", record->key);
    json_string(&json, "seeds", record->seeds.hex);
    json_string(&json, "only", record->only.hex);
    json_bool(&json, "partial", record->partial);
    if (record->defect[0])
        json_string(&json, "defect", record->defect);
    if (members.count > 0) {
        json_begin_object(&json, MEMBERS_KEY);
        for (size_t m = 0; m < members.count; m++) {
            json_begin_object(&json, members.records[m].wiki);
            write_graph_facts(&json, &members.records[m]);
            json_end_object(&json);
        }
        json_end_object(&json);
    }
    return json_finish(&json, err);
}

bool are_comparable(const work_record *record, const work_record *other)
{
    return strcmp(record->wiki, other->wiki) == 0 && strcmp(record->source, other->source) == 0 &&
           strcmp(record->options.hex, other->options.hex) == 0;
}

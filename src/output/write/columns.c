#include "output/write/columns.h"

#include "store/graph.h"

static const prg_column common_columns[PRG_COMMON_COLUMNS] = {
    {"name", PRG_CELL_TEXT, offsetof(prg_node_facts, name)},
    {"score", PRG_CELL_SCORE, offsetof(prg_node_facts, score)},
    {"place", PRG_CELL_COUNT, offsetof(prg_node_facts, place)},
    {"in_degree", PRG_CELL_COUNT, offsetof(prg_node_facts, in_degree)},
    {"out_degree", PRG_CELL_COUNT, offsetof(prg_node_facts, out_degree)},
    {"importance", PRG_CELL_SCORE, offsetof(prg_node_facts, importance)},
};

void prg_choose_common_column(prg_column_choice *choice, prg_common_column column)
{
    choice->columns.columns[choice->columns.count++] = common_columns[column];
    choice->has[column] = true;
    choice->facts.name = choice->has[PRG_COLUMN_NAME];
}

static prg_status fail_unknown_field(const prg_graph *graph, const char *name, prg_error *err)
{
    char others[PRG_COMMON_COLUMNS * 16];
    char *end = others;
    for (size_t c = 0; c < PRG_COMMON_COLUMNS; c++)
        end = stpcpy(stpcpy(end, c > 0 ? ", " : ""), common_columns[c].heading);
    prg_set_error(err, PRG_ERR_USAGE, "%s has no field %s", graph->file.name,
                  prg_quote(name, strlen(name)).text);
    prg_explain_missing_field(graph, name, others, err);
    return PRG_ERR_USAGE;
}

static prg_status choose_column(const prg_graph *graph, const char *name, prg_column_choice *choice,
                                prg_error *err)
{
    prg_columns *table = &choice->columns;
    for (size_t c = 0; c < table->count; c++)
        if (strcmp(name, table->columns[c].heading) == 0)
            return prg_fail(err, PRG_ERR_USAGE, "the field %s is asked for twice",
                            prg_quote(name, strlen(name)).text);
    for (prg_common_column c = 0; c < PRG_COMMON_COLUMNS; c++) {
        if (strcmp(name, common_columns[c].heading) == 0) {
            prg_choose_common_column(choice, c);
            return PRG_OK;
        }
    }

    size_t index = prg_find_field(graph, name);
    if (index == PRG_NO_FIELD)
        return fail_unknown_field(graph, name, err);
    const prg_node_field *field = prg_graph_field(graph, index);
    size_t slot = choice->facts.field_count++;
    choice->facts.fields[slot] = index;
    table->columns[table->count++] = (prg_column){
        field->name, field->type == PRG_FIELD_INTEGER ? PRG_CELL_DIGITS : PRG_CELL_TEXT,
        offsetof(prg_node_facts, values) + slot * sizeof(prg_name)};
    return PRG_OK;
}

prg_status prg_choose_fields(const prg_graph *graph, const prg_table_options *options,
                             prg_column_choice *choice, prg_error *err)
{
    static const char *const usual[] = {"name", "score", PRG_LABEL_FIELD};
    const char *const *fields = options->fields;
    size_t count = options->field_count;
    bool is_fixed = options->format == PRG_OUTPUT_RANKMANIAC;
    if (count > 0 && is_fixed)
        return prg_fail(err, PRG_ERR_USAGE, "the format rankmaniac has no choice of fields");
    if (count == 0) {
        fields = usual;
        count = is_fixed || prg_find_field(graph, PRG_LABEL_FIELD) == PRG_NO_FIELD ? 2 : 3;
    }

    choice->columns.format = options->format;
    choice->columns.raw_names = options->raw_names;
    for (size_t f = 0; f < count; f++)
        PRG_TRY(choose_column(graph, fields[f], choice, err));
    choice->columns.tsv_header =
        count != 2 || strcmp(fields[0], usual[0]) != 0 || strcmp(fields[1], usual[1]) != 0;
    return PRG_OK;
}

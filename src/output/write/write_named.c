/* write_named.c: writing rows for a few nodes that the caller gives, in the caller's order. */
#include "job/team.h"
#include "output/select/named_nodes.h"
#include "output/write/output.h"
#include "output/write/table.h"
#include "store/graph.h"

typedef struct {
    prg_output *output;
    const prg_table *table;
    prg_named_nodes nodes;
    uint64_t *degrees; /* a word for each of those, if the table has degrees */
    prg_fact_reader reader;
    char *text;
} writing;

/* Only a node's owner has its degrees. The other members add 0. */
static prg_status collect_degrees(writing *self, prg_error *err)
{
    const prg_ranks *ranks = self->table->ranks;
    prg_job *job = ranks->graph->job;
    const size_t word_bytes = sizeof *self->degrees;
    PRG_TRY_ALLOC(self->degrees, &job->budget, self->nodes.count * word_bytes, err);
    for (size_t i = 0; i < self->nodes.count; i++) {
        uint32_t node = prg_key_node(self->nodes.keys[i]);
        if (node >= ranks->first_node && node < prg_end_node(ranks))
            PRG_TRY(prg_extent_read(&self->table->degrees, (node - ranks->first_node) * word_bytes,
                                    &self->degrees[i], word_bytes, err));
    }
    return prg_team_add(job, self->degrees, self->nodes.count, err);
}

static prg_status write_rows(writing *self, prg_error *err)
{
    prg_output *output = self->output;
    const prg_table *table = self->table;
    const prg_graph *graph = table->ranks->graph;
    const prg_fact_plan *plan = &table->choice.facts;
    prg_column_choice choice = table->choice;
    if (table->has_default_columns)
        prg_choose_common_column(&choice, PRG_COLUMN_PLACE);
    prg_row_layout layout;
    PRG_TRY(prg_lay_out_rows(&choice.columns, output->terminal, &layout, err));
    if (prg_has_degrees(table) && self->nodes.count > 0)
        PRG_TRY(collect_degrees(self, err));
    PRG_TRY(prg_fact_reader_open(graph, plan, &graph->job->budget, &self->reader, err));
    PRG_TRY_ALLOC(self->text, &graph->job->budget,
                  prg_most_row_bytes(&layout, prg_most_packed_bytes(plan)), err);

    PRG_TRY(prg_write_row(output, prg_put_head(&layout, output->row), err));
    for (size_t i = 0; i < self->nodes.count; i++) {
        prg_node_facts facts = {.place = prg_named_place(&self->nodes, i)};
        PRG_TRY(prg_read_facts(&self->reader, prg_key_node(self->nodes.keys[i]), &facts, err));
        prg_set_score(table, prg_key_score(self->nodes.keys[i]), &facts);
        prg_set_degrees(&facts, self->degrees ? self->degrees[i] : 0);
        const char *end = prg_put_row(&layout, &facts, i == 0, self->text);
        PRG_TRY(prg_output_write(output, self->text, (size_t)(end - self->text), err));
    }
    return prg_output_text(output, layout.format->tail, err);
}

prg_status prg_output_named_rows(prg_output *output, prg_table *table, const char *const *names,
                                 size_t count, prg_error *err)
{
    writing self = {.output = output, .table = table};
    prg_status status = prg_named_nodes_find(&self.nodes, table->ranks, names, count, err);
    if (status == PRG_OK)
        status = write_rows(&self, err);
    prg_free(self.text);
    prg_fact_reader_close(&self.reader);
    prg_free(self.degrees);
    prg_named_nodes_close(&self.nodes);
    return status;
}

prg_status prg_output_places(prg_output *output, prg_output_format format,
                             const prg_ranked_node *nodes, size_t count, prg_error *err)
{
    prg_column_choice choice = {.columns.format = format};
    for (prg_common_column column = PRG_COLUMN_NAME; column <= PRG_COLUMN_PLACE; column++)
        prg_choose_common_column(&choice, column);
    prg_row_layout layout;
    PRG_TRY(prg_lay_out_rows(&choice.columns, output->terminal, &layout, err));
    PRG_TRY(prg_write_row(output, prg_put_head(&layout, output->row), err));
    for (size_t i = 0; i < count; i++) {
        prg_node_facts row = {
            .name = nodes[i].name, .score = nodes[i].score, .place = nodes[i].place};
        if (row.name.length > PRG_MAX_NAME_BYTES ||
            !(row.score >= 0 && row.score <= 2.0 * PRG_MAX_NODES))
            return prg_fail(err, PRG_ERR_USAGE, "node %zu has an impossible name or score", i);
        layout.table.count = choice.columns.count - (row.place == 0); /* 0 is no place */
        PRG_TRY(prg_write_row(output, prg_put_row(&layout, &row, i == 0, output->row), err));
    }
    return prg_output_text(output, layout.format->tail, err);
}

#include "output/write/table.h"

#include "base/options.h"
#include "output/select/node_degrees.h"
#include "store/graph.h"

#include <math.h>

static prg_status settle_options(const prg_graph *graph, const prg_table_options *given,
                                 prg_table_options *options, prg_column_choice *choice,
                                 prg_error *err)
{
    const prg_row_format *format;
    PRG_TRY(prg_import_options(options, sizeof *options, given, err));
    PRG_TRY(prg_find_row_format(options->format, &format, err));
    if (options->only && options->only->graph != graph)
        return prg_fail(err, PRG_ERR_USAGE, "the list of nodes was loaded for another graph");
    return prg_choose_fields(graph, options, choice, err);
}

prg_status prg_graph_check_table(prg_graph *graph, const prg_table_options *given, prg_error *err)
{
    prg_table_options options;
    return settle_options(graph, given, &options, &(prg_column_choice){0}, err);
}

static prg_status fill_table(prg_table *table, prg_ranks *ranks, const prg_table_options *given,
                             prg_error *err)
{
    prg_table_options options;
    PRG_TRY(settle_options(ranks->graph, given, &options, &table->choice, err));
    table->has_default_columns = options.field_count == 0;
    table->has_subset = options.only != NULL;
    if (options.only)
        PRG_TRY(prg_subset_of(ranks, options.only, &table->budget, &table->subset, err));
    if (prg_has_degrees(table))
        PRG_TRY(prg_find_degrees(ranks, table->choice.has[PRG_COLUMN_IN_DEGREE], &table->budget,
                                 &table->degrees, err));
    if (table->choice.has[PRG_COLUMN_IMPORTANCE]) {
        prg_histogram scores;
        PRG_TRY(prg_ranks_histogram(ranks, &scores, err));
        table->lowest = scores.lowest;
        table->highest = scores.highest;
    }
    return PRG_OK;
}

prg_status prg_table_open(prg_ranks *ranks, const prg_table_options *options, prg_table **out,
                          prg_error *err)
{
    prg_budget *budget = &ranks->graph->job->budget;
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_table *table = *out;
    table->ranks = ranks;
    table->budget = prg_budget_share(budget, PRG_NO_LIMIT);
    prg_status status = fill_table(table, ranks, options, err);
    if (status != PRG_OK) {
        prg_table_close(table);
        *out = NULL;
    }
    return status;
}

void prg_table_close(prg_table *table)
{
    if (!table)
        return;
    prg_extent_release(&table->subset.bits);
    prg_extent_release(&table->places);
    prg_extent_release(&table->degrees);
    prg_budget_close(&table->budget);
    prg_free(table);
}

/* The quotient is the more exact, but overflows if `low` is tiny. */
static double log_ratio(double high, double low)
{
    return isinf(high / low) ? log(high) - log(low) : log(high / low);
}

static double importance_of(const prg_table *table, double score)
{
    if (score == 0)
        return 0;
    if (score == table->highest)
        return 1;
    return fmin(log_ratio(score, table->lowest) / log_ratio(table->highest, table->lowest), 1);
}

void prg_set_score(const prg_table *table, double score, prg_node_facts *facts)
{
    facts->score = score;
    if (table->choice.has[PRG_COLUMN_IMPORTANCE])
        facts->importance = importance_of(table, score);
}

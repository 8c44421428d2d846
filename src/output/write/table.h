/* table.h: the definition of prg_table, which is opaque in the API. */
#ifndef PRG_OUTPUT_WRITE_TABLE_H
#define PRG_OUTPUT_WRITE_TABLE_H

#include "output/select/subset.h"
#include "output/write/columns.h"

struct prg_table {
    const prg_ranks *ranks;
    prg_budget budget; /* for the extents */
    prg_column_choice choice;
    bool has_default_columns;

    bool has_subset;
    prg_subset subset;
    bool has_places; /* they are found when first needed */
    prg_extent places;
    prg_extent degrees;
    double lowest; /* of the scores above 0; both are known only if the importance is a column */
    double highest;
};

static inline bool prg_has_degrees(const prg_table *table)
{
    return table->choice.has[PRG_COLUMN_IN_DEGREE] || table->choice.has[PRG_COLUMN_OUT_DEGREE];
}

/* Sets the score, and the importance if that is a column. */
void prg_set_score(const prg_table *table, double score, prg_node_facts *facts);

#endif

/* facts.h: what a row may say about a node. Facts are only quick to read in node order, so they are
 * read that way, and packed to go through a sort. */
#ifndef PRG_OUTPUT_SELECT_FACTS_H
#define PRG_OUTPUT_SELECT_FACTS_H

#include "output/select/node_words.h"
#include "store/fields/fields.h"

typedef struct {
    prg_name name;
    double score;
    double importance;
    uint64_t place;
    uint64_t in_degree;
    uint64_t out_degree;
    prg_name values[PRG_MAX_FIELDS]; /* in the order of the plan's fields */
} prg_node_facts;

/* Which facts to read and pack. The score and the importance are never among them. */
typedef struct {
    bool name;
    size_t field_count;
    size_t fields[PRG_MAX_FIELDS]; /* indexes for prg_graph_field, all different */
    /* A word for each node from first_node on, or NULL. */
    const prg_extent *places;
    const prg_extent *degrees; /* the in-degree in the high half, and the out-degree in the low */
    uint64_t first_node;
} prg_fact_plan;

static inline void prg_set_degrees(prg_node_facts *facts, uint64_t word)
{
    facts->in_degree = word >> 32;
    facts->out_degree = (uint32_t)word;
}

/* For one thread at a time. A zeroed reader is closed. */
typedef struct {
    const prg_fact_plan *plan;
    prg_name_reader *names;
    prg_field_reader *fields;
    prg_word_cache *places;
    prg_word_cache *degrees;
} prg_fact_reader;

/* What a reader takes from the budget. */
size_t prg_fact_reader_bytes(const prg_fact_plan *plan);
/* Close the reader even if this fails. */
prg_status prg_fact_reader_open(const prg_graph *graph, const prg_fact_plan *plan,
                                prg_budget *budget, prg_fact_reader *reader, prg_error *err);
void prg_fact_reader_close(prg_fact_reader *reader);
/* Sets the plan's facts, whose texts are valid until the reader is next used. */
prg_status prg_read_facts(prg_fact_reader *reader, uint32_t node, prg_node_facts *facts,
                          prg_error *err);

/* The most bytes that prg_pack_facts writes. */
size_t prg_most_packed_bytes(const prg_fact_plan *plan);
/* Returns the end of what it wrote. A name alone is packed as its bytes. */
char *prg_pack_facts(const prg_fact_plan *plan, const prg_node_facts *facts, char *out);
/* Sets the plan's facts, whose texts point into `packed`. */
void prg_unpack_facts(const prg_fact_plan *plan, prg_name packed, prg_node_facts *facts);

#endif

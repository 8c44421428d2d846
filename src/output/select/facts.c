/* Packed facts are the place, the two degrees, each value after its length, and then the name. */
#include "output/select/facts.h"

#include "base/memory.h"

_Static_assert(PRG_MAX_NODE_VALUES_BYTES <= UINT16_MAX, "a value's length takes 16 bits");

size_t prg_fact_reader_bytes(const prg_fact_plan *plan)
{
    return PRG_NAME_READER_BYTES + (plan->field_count > 0 ? PRG_FIELD_READER_BYTES : 0) +
           (plan->places || plan->degrees ? 2 * sizeof(prg_word_cache) : 0);
}

prg_status prg_fact_reader_open(const prg_graph *graph, const prg_fact_plan *plan,
                                prg_budget *budget, prg_fact_reader *reader, prg_error *err)
{
    *reader = (prg_fact_reader){.plan = plan};
    if (plan->name || plan->field_count > 0)
        PRG_TRY(prg_name_reader_open(graph, budget, &reader->names, err));
    if (plan->field_count > 0)
        PRG_TRY(prg_field_reader_open(graph, budget, &reader->fields, err));
    if (plan->places)
        PRG_TRY_ALLOC(reader->places, budget, sizeof *reader->places, err);
    if (plan->degrees)
        PRG_TRY_ALLOC(reader->degrees, budget, sizeof *reader->degrees, err);
    return PRG_OK;
}

void prg_fact_reader_close(prg_fact_reader *reader)
{
    prg_name_reader_close(reader->names);
    prg_field_reader_close(reader->fields);
    prg_free(reader->places);
    prg_free(reader->degrees);
    *reader = (prg_fact_reader){0};
}

prg_status prg_read_facts(prg_fact_reader *reader, uint32_t node, prg_node_facts *facts,
                          prg_error *err)
{
    const prg_fact_plan *plan = reader->plan;
    if (reader->names)
        PRG_TRY(prg_name_of(reader->names, node, &facts->name, err));
    for (size_t f = 0; f < plan->field_count; f++)
        PRG_TRY(prg_value_of(reader->fields, node, facts->name, plan->fields[f], &facts->values[f],
                             err));
    if (plan->places)
        PRG_TRY(
            prg_word_at(plan->places, reader->places, node - plan->first_node, &facts->place, err));
    if (plan->degrees) {
        uint64_t word;
        PRG_TRY(prg_word_at(plan->degrees, reader->degrees, node - plan->first_node, &word, err));
        prg_set_degrees(facts, word);
    }
    return PRG_OK;
}

size_t prg_most_packed_bytes(const prg_fact_plan *plan)
{
    return 3 * sizeof(uint32_t) + plan->field_count * sizeof(uint16_t) +
           (plan->field_count > 0 ? PRG_MAX_NODE_VALUES_BYTES : 0) + PRG_MAX_NAME_BYTES;
}

static char *pack_count(char *out, uint64_t count)
{
    prg_store32(out, (uint32_t)count);
    return out + sizeof(uint32_t);
}

static const char *unpack_count(const char *in, uint64_t *count)
{
    *count = prg_load32(in);
    return in + sizeof(uint32_t);
}

char *prg_pack_facts(const prg_fact_plan *plan, const prg_node_facts *facts, char *out)
{
    if (plan->places)
        out = pack_count(out, facts->place);
    if (plan->degrees)
        out = pack_count(pack_count(out, facts->in_degree), facts->out_degree);
    for (size_t f = 0; f < plan->field_count; f++) {
        uint16_t length = (uint16_t)facts->values[f].length;
        out = mempcpy(out, &length, sizeof length);
        if (length > 0)
            out = mempcpy(out, facts->values[f].bytes, length);
    }
    return plan->name ? mempcpy(out, facts->name.bytes, facts->name.length) : out;
}

void prg_unpack_facts(const prg_fact_plan *plan, prg_name packed, prg_node_facts *facts)
{
    const char *in = packed.bytes;
    if (plan->places)
        in = unpack_count(in, &facts->place);
    if (plan->degrees)
        in = unpack_count(unpack_count(in, &facts->in_degree), &facts->out_degree);
    for (size_t f = 0; f < plan->field_count; f++) {
        uint16_t length;
        memcpy(&length, in, sizeof length);
        facts->values[f] = (prg_name){in + sizeof length, length};
        in += sizeof length + length;
    }
    facts->name = (prg_name){in, (size_t)(packed.bytes + packed.length - in)};
}

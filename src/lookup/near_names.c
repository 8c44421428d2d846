#include "lookup/near_names.h"

#include "store/graph.h"

#define MAX_SUGGESTIONS 3
#define MAX_EDITS 3
/* The shortest name that is looked for inside others. A shorter one would match too many. */
#define LEAST_CONTAINED_BYTES 4
#define FAR UINT64_MAX

typedef struct {
    uint64_t distance;
    prg_snippet quoted;
} suggestion;

static char fold(char c)
{
    if (c >= 'A' && c <= 'Z')
        return (char)(c - 'A' + 'a');
    return (char)(c == '_' ? ' ' : c);
}

static prg_name after(prg_name name, size_t bytes)
{
    return (prg_name){name.bytes + bytes, name.length - bytes};
}

static size_t common_prefix(prg_name a, prg_name b)
{
    size_t length = 0;
    while (length < a.length && length < b.length && fold(a.bytes[length]) == fold(b.bytes[length]))
        length++;
    return length;
}

/* Whether the edit distance is at most `edits`. An edit adds, drops or changes a byte, or swaps it
 * with the next. */
static bool within_edits(prg_name a, prg_name b, size_t edits)
{
    if (a.length > b.length + edits || b.length > a.length + edits)
        return false;
    size_t shared = common_prefix(a, b);
    a = after(a, shared);
    b = after(b, shared);
    if (a.length == 0 || b.length == 0)
        return true;
    if (edits-- == 0)
        return false;
    bool swapped = a.length > 1 && b.length > 1 && fold(a.bytes[0]) == fold(b.bytes[1]) &&
                   fold(a.bytes[1]) == fold(b.bytes[0]);
    return within_edits(after(a, 1), after(b, 1), edits) || within_edits(after(a, 1), b, edits) ||
           within_edits(a, after(b, 1), edits) ||
           (swapped && within_edits(after(a, 2), after(b, 2), edits));
}

static bool contains(prg_name whole, prg_name part)
{
    for (size_t start = 0; start + part.length <= whole.length; start++)
        if (common_prefix(after(whole, start), part) == part.length)
            return true;
    return false;
}

/* How unlike the wanted name a candidate is; FAR if it is not worth suggesting. A name within a few
 * edits gets a lower value than any that merely contains the wanted one. */
static uint64_t distance_between(prg_name wanted, prg_name candidate)
{
    size_t edits = prg_min((wanted.length + 3) / 5, MAX_EDITS);
    if (within_edits(wanted, candidate, edits)) {
        while (edits > 0 && within_edits(wanted, candidate, edits - 1))
            edits--;
        return edits;
    }
    if (wanted.length >= LEAST_CONTAINED_BYTES && contains(candidate, wanted))
        return MAX_EDITS + candidate.length - wanted.length;
    return FAR;
}

/* Among equally near candidates, the earlier wins. */
static void offer(prg_name wanted, prg_name candidate, suggestion nearest[MAX_SUGGESTIONS])
{
    uint64_t distance = distance_between(wanted, candidate);
    size_t place = MAX_SUGGESTIONS - 1;
    if (distance >= nearest[place].distance)
        return;
    suggestion entrant = {distance, prg_quote(candidate.bytes, candidate.length)};
    for (size_t s = 0; s < place; s++)
        if (nearest[s].distance == distance &&
            strcmp(nearest[s].quoted.text, entrant.quoted.text) == 0)
            return;
    for (; place > 0 && distance < nearest[place - 1].distance; place--)
        nearest[place] = nearest[place - 1];
    nearest[place] = entrant;
}

static prg_status find_nearest(const prg_graph *graph, prg_name_reader *names,
                               prg_alias_reader *aliases, prg_name wanted,
                               suggestion nearest[MAX_SUGGESTIONS], prg_error *err)
{
    for (size_t s = 0; s < MAX_SUGGESTIONS; s++)
        nearest[s].distance = FAR;
    for (uint32_t node = 0; node < graph->info.nodes; node++) {
        prg_name name;
        PRG_TRY(prg_check_cancelled(&graph->job->interrupts, err));
        PRG_TRY(prg_name_of(names, node, &name, err));
        offer(wanted, name, nearest);
    }
    if (!aliases)
        return PRG_OK;
    PRG_TRY(prg_alias_seek(aliases, (prg_name){"", 0}, err));
    for (;;) {
        prg_alias alias;
        PRG_TRY(prg_check_cancelled(&graph->job->interrupts, err));
        PRG_TRY(prg_alias_next(aliases, &alias, err));
        if (alias.node == PRG_NO_NODE)
            return PRG_OK;
        offer(wanted, alias.text, nearest);
    }
}

/* Appends the graph's first and last names to the error, to show what its names look like when
 * there is none to suggest. */
static prg_status append_range(const prg_graph *graph, prg_name_reader *reader, prg_error *err)
{
    prg_name name;
    PRG_TRY(prg_name_of(reader, 0, &name, err));
    prg_snippet first = prg_quote(name.bytes, name.length);
    PRG_TRY(prg_name_of(reader, (uint32_t)(graph->info.nodes - 1), &name, err));
    prg_error_append(err, "; the names run from %s to %s, and prgraph-info --nodes lists them",
                     first.text, prg_quote(name.bytes, name.length).text);
    return PRG_OK;
}

prg_status prg_fail_with_near_names(const prg_graph *graph, prg_name_reader *names,
                                    prg_alias_reader *aliases, prg_name name, prg_error *err)
{
    suggestion nearest[MAX_SUGGESTIONS];
    PRG_TRY(find_nearest(graph, names, aliases, name, nearest, err));
    size_t count = 0;
    while (count < MAX_SUGGESTIONS && nearest[count].distance != FAR)
        count++;

    prg_set_error(err, PRG_ERR_INPUT, "no node is named %s",
                  prg_quote(name.bytes, name.length).text);
    if (count == 0) {
        PRG_TRY(append_range(graph, names, err));
        return PRG_ERR_INPUT;
    }
    prg_error_append(err, "; did you mean %s", nearest[0].quoted.text);
    for (size_t s = 1; s < count; s++)
        prg_error_append(err, "%s%s", s + 1 < count ? ", " : " or ", nearest[s].quoted.text);
    prg_error_append(err, "?");
    return PRG_ERR_INPUT;
}

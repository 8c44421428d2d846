/* DIMACS: comment lines that begin with "c", the problem line "p PROBLEM NODES EDGES", and then
 * arcs, "a FROM TO WEIGHT", or undirected edges, "e ONE OTHER". PROBLEM is a word such as "sp";
 * NODES and EDGES are counts. Files from the PACE challenges leave out the "e". */
#include "input/formats/entries.h"
#include "input/text/digits.h"
#include "input/text/words.h"

/* Returns the first line that is not a comment. If that is "p PROBLEM NODES EDGES", sets *problem
 * to the word PROBLEM and `counts` to the two numbers; otherwise *problem is empty. */
static const char *find_problem(const prg_head *head, const char *end, prg_field *problem,
                                uint64_t counts[2])
{
    const char *line = prg_skip_comments(head->bytes, end, 'c');
    const char *at = line;
    bool tagged = prg_word_is(prg_take_word(&at, end), "p");
    *problem = prg_take_word(&at, end);
    if (!tagged || problem->length == 0 || prg_is_digit(problem->bytes[0]) ||
        prg_take_counts(at, end, counts, 2) != 2)
        problem->length = 0;
    return line;
}

/* An edge list of names may also begin "p q 1 2", so the problem's name or the file's extension
 * must be a known one. */
static bool recognises(const prg_head *head)
{
    static const char *const problems[] = {"sp", "max", "min", "asn", "edge", "edges", "col", "tw"};
    prg_field problem;
    uint64_t counts[2];
    (void)find_problem(head, head->bytes + head->length, &problem, counts);
    for (size_t i = 0; i < PRG_COUNT_OF(problems); i++)
        if (prg_word_is(problem, problems[i]))
            return true;
    return problem.length > 0 &&
           (prg_has_extension(head, ".gr") || prg_has_extension(head, ".dimacs"));
}

static prg_status read_header(const prg_head *head, void *out, prg_error *err)
{
    prg_entries *layout = out;
    const char *end = head->lines_end;
    prg_field problem;
    uint64_t counts[2];
    const char *line = find_problem(head, end, &problem, counts);
    if (problem.length == 0)
        return prg_fail_header(head, line, "the problem line, p PROBLEM NODES EDGES", err);
    *layout = (prg_entries){.kind = "a DIMACS graph",
                            .data_offset = (uint64_t)(prg_next_line(line, end) - head->bytes),
                            .nodes = counts[0],
                            .edges = counts[1],
                            .comments = "cnv", /* n and v lines describe nodes */
                            .tag = 'a',
                            .most_values = 3};

    /* Take from the first edge's line the letter that begins it, if any, and the number of values
     * after its two ids. All other edges must match. */
    const char *at = head->bytes + layout->data_offset;
    for (; at < end; at = prg_next_line(at, end)) {
        prg_field word = prg_take_word(&at, end);
        if (word.length == 0 || strchr(layout->comments, word.bytes[0]))
            continue;
        layout->tag = (char)(prg_is_digit(word.bytes[0]) ? 0 : word.bytes[0] == 'e' ? 'e' : 'a');
        size_t words = layout->tag == 0;
        while (prg_take_word(&at, end).length > 0)
            words++;
        layout->least_values = layout->most_values = prg_excess(words, 2);
        layout->has_weights = words == 3;
        break;
    }
    layout->symmetric = layout->may_be_double = layout->tag != 'a';
    return PRG_OK;
}

const prg_format prg_dimacs_format = {.name = "dimacs",
                                      .recognises = recognises,
                                      .open = prg_entries_open,
                                      .read = prg_entries_read,
                                      .read_header = read_header};

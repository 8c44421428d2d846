#include "input/wiki/xml/part_ranges.h"

#include "base/memory.h"
#include "input/text/digits.h"
#include "sort/top_k.h"

#include <inttypes.h>
#include <stdlib.h>

/* A whole dump need not begin at page 1, since pages get deleted. The English Wikipedia begins at
 * 10, and many wikis of 2004 near 1,300. Wikimedia's first parts reach beyond 40,000. */
#define HIGHEST_USUAL_FIRST_ID 10
#define HIGHEST_CREDIBLE_FIRST_ID 20000

typedef struct {
    uint64_t first_id; /* 0 if the name has no range */
    uint64_t last_id;
    bool abuts; /* by its name, another part ends just before this one, unless it is the first */
    bool has_later_number; /* it is numbered, and not as part 1 */
} part_range;

/* Reads "-p10p20" into *range, and returns its end; NULL if `at` begins with no such text. */
static const char *take_range(const char *at, part_range *range)
{
    char *end;
    if (!prg_is_digit(at[2]))
        return NULL;
    range->first_id = strtoull(at + 2, &end, 10);
    if (end[0] != 'p' || !prg_is_digit(end[1]))
        return NULL;
    range->last_id = strtoull(end + 1, &end, 10);
    return end;
}

/* The number that ends at `end`, or 0. */
static uint64_t number_before(const char *name, const char *end)
{
    while (end > name && prg_is_digit(end[-1]))
        end--;
    return strtoull(end, NULL, 10);
}

static part_range range_of(const char *path)
{
    static const char xml[] = ".xml";
    const size_t xml_bytes = sizeof xml - 1;
    const char *name = prg_last_component(path);
    for (const char *at = name; (at = strstr(at, "-p")); at++) {
        part_range range = {0};
        const char *end = take_range(at, &range);
        range.abuts = at >= name + xml_bytes && strncmp(at - xml_bytes, xml, xml_bytes) == 0;
        range.has_later_number = range.abuts && number_before(name, at - xml_bytes) > 1;
        if (end && (range.abuts || strncmp(end, xml, xml_bytes) == 0))
            return range;
    }
    return (part_range){0};
}

/* Whether a part seems to be missing before the lowest range. Where the id alone leaves a doubt,
 * one is if the ids before the range are at least half as many as those in it. That proves nothing
 * for a small wiki, which is a single part that has the main page. */
static bool lacks_first_part(part_range lowest, bool is_small_wiki)
{
    if (lowest.first_id <= 1)
        return false;
    if (lowest.has_later_number || lowest.first_id > HIGHEST_CREDIBLE_FIRST_ID)
        return true;
    if (lowest.first_id <= HIGHEST_USUAL_FIRST_ID)
        return false;
    return lowest.abuts ||
           (!is_small_wiki && 2 * lowest.first_id > prg_excess(lowest.last_id, lowest.first_id));
}

prg_status prg_warn_of_missing_parts(const prg_file_set *files, bool has_main_page, prg_error *err)
{
    prg_rank_key *order; /* each part's first id, above its index */
    PRG_TRY_ALLOC(order, files->budget, files->count * sizeof *order, err);
    size_t parts = 0;
    for (size_t f = 0; f < files->count; f++) {
        part_range range = range_of(prg_source_name(files->sources[f]));
        if (range.last_id > 0)
            order[parts++] = (prg_rank_key)range.first_id << 64 | f;
    }
    if (parts > 0)
        prg_sort_rank_keys(order, parts);

    uint64_t reached = 0;
    for (size_t part = 0; part < parts; part++) {
        const char *file_name = prg_source_name(files->sources[(size_t)order[part]]);
        part_range range = range_of(file_name);
        bool follows_gap = part == 0 ? lacks_first_part(range, parts == 1 && has_main_page)
                                     : range.abuts && prg_excess(range.first_id, reached) > 1;
        if (follows_gap && !range.abuts)
            prg_warn(files->job,
                     "%s: no part that was given begins before page %" PRIu64
                     ", so the first seems to be missing",
                     file_name, range.first_id);
        else if (follows_gap)
            prg_warn(files->job,
                     "%s: no part that was given ends at page %" PRIu64
                     ", so one seems to be missing",
                     file_name, range.first_id - 1);
        reached = prg_max(reached, range.last_id);
    }
    prg_free(order);
    return PRG_OK;
}

/* json_scores.h: reading names with scores from JSON, with any white space. There are three shapes:
 *
 *     [{"name": "a", "score": 0.5}, ...]      as prgraph writes it
 *     {"name": "a", "score": 0.5} ...         JSON Lines
 *     {"a": 0.5, ...}                         a dictionary, such as NetworkX gives
 *
 * In the first two, "name_hex" (the name's bytes in hexadecimal) overrides "name". Without either,
 * "title", "wikidata" or "label" stands in. Seeds without "score" are weighed by "importance", or
 * else alike. Other keys are ignored unless their value is an array or an object, which is an
 * error. */
#ifndef PRG_LOOKUP_JSON_SCORES_H
#define PRG_LOOKUP_JSON_SCORES_H

#include "input/lists/name_list.h"

/* Whether the text is JSON. False for a plain list whose first name merely begins with a
 * bracket. */
bool prg_looks_like_json(const prg_head *head);

/* Passes each name and score to reader->take, as prg_name_list_read does for a plain list, and
 * needs no more memory than that function. */
prg_status prg_json_scores_read(prg_job *job, prg_source *source, const prg_list_reader *reader,
                                prg_error *err);

#endif

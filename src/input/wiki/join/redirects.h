/* redirects.h: following chains of redirects to their ends.
 *
 * Each round makes every redirect that points at another point where that one does, which halves
 * the chains. A round that ends no chain leaves only loops. Real chains are few and short, so
 * there are about three rounds, each a merge that needs no table in memory. */
#ifndef PRG_INPUT_WIKI_JOIN_REDIRECTS_H
#define PRG_INPUT_WIKI_JOIN_REDIRECTS_H

#include "input/wiki/join/id_table.h"
#include "input/wiki/join/title_table.h"

/* *steps is a sealed table of what each redirect, by its number, points at. It is replaced along
 * the way, and stays the caller's. Afterwards no title refers to a PRG_REDIRECT, but to where that
 * ends. Takes at most three times work_bytes. */
prg_status prg_follow_redirects(const prg_join_context *join, prg_id_table **steps,
                                prg_title_table *titles, prg_error *err);

#endif

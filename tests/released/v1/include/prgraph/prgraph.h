/* prgraph: PageRank for graphs larger than memory.
 *
 *     prg_job_create      set the memory budget and the threads       job.h
 *     prg_convert         turn input files into a graph file          convert.h
 *     prg_convert_feed    or your own edges                           feed.h
 *     prg_graph_open      open that file                              graph.h
 *     prg_rank            solve                                       rank.h
 *     prg_ranks_each      read the best k, or all, best first         output.h
 *     prg_ranks_find      look up names                               output.h
 *
 * docs/example.c is a whole program. The headers serve C99 and C++11, and later.
 *
 * A call that can fail returns a prg_status and fills the prg_error it is given. The library
 * neither prints nor exits. Callbacks must return: no longjmp or C++ exception may leave one.
 *
 * Structs that begin with `size` may gain members at the end. Set `size` to the sizeof that you
 * compiled against, and the library touches no more than that. In options, zero asks for the
 * default, so this is a complete start:
 *
 *     prg_job_options options = {.size = sizeof options};
 *
 * An option that is set, but is newer than the library, is PRG_ERR_USAGE. So that padding is never
 * taken for an option, new members begin at the struct's old size and leave no gaps. */
#ifndef PRGRAPH_PRGRAPH_H
#define PRGRAPH_PRGRAPH_H

#include <prgraph/convert.h>
#include <prgraph/feed.h>
#include <prgraph/graph.h>
#include <prgraph/job.h>
#include <prgraph/node_weights.h>
#include <prgraph/output.h>
#include <prgraph/rank.h>
#include <prgraph/status.h>
#include <prgraph/team.h>

#endif

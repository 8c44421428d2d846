/* graph.h: the inside of an open graph. Nothing in it changes, so any thread may read it. */
#ifndef PRG_STORE_GRAPH_H
#define PRG_STORE_GRAPH_H

#include "base/file.h"

#include <prgraph/graph.h>

struct prg_graph {
    prg_job *job;
    prg_file file;
    prg_graph_info info;
};

#endif

/* cluster.h: what a program needs of the other processes that it runs with. */
#ifndef TOOLS_COMMON_CLUSTER_H
#define TOOLS_COMMON_CLUSTER_H

#include "common/cost.h"

#include <prgraph/team.h>

typedef struct cluster cluster;

struct cluster {
    prg_team team;
    /* Each process calls it once, after its work and whatever became of that. If any failed, all
     * get the status and the message of the first of those. The leader gets the cost of all. */
    prg_status (*conclude)(cluster *self, prg_status status, process_cost *cost, prg_error *err);
};

#endif

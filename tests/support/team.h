/* A team whose members are threads of the test, so that it needs no MPI and sanitizers see all. */
#ifndef TESTS_TEAM_H
#define TESTS_TEAM_H

#include "support/support.h"

#define MOST_TEST_MEMBERS 8

typedef struct {
    unsigned members;
    unsigned threads; /* of each */
    /* Called for each member in turn, before any works. May be NULL. */
    void (*tune)(void *context, prg_job *job);
    prg_status (*work)(void *context, prg_job *job, prg_error *error);
    void *context;
    /* If not 0, that exchange is the last, and it fails for the members whose bit is set. */
    uint64_t last_exchange;
    unsigned victims;
} team_plan;

/* Returns the first failure, with its message in `err`. Fails the test if a member leaks, or if the
 * members fall out of step. */
prg_status run_team(team_plan plan);

#endif

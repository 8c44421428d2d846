#include "support/team.h"
#include "job/team.h"

typedef struct shared shared;

typedef struct {
    shared *team;
    prg_job *job;
    pthread_t thread;
    uint64_t exchanges;
    bool alone; /* another member has ended */
    bool ended;
    const char *out;
    const prg_parcel *sent;
    prg_status status;
    prg_error error;
} member;

struct shared {
    team_plan plan;
    pthread_barrier_t barrier;
    atomic_bool overran;
    member members[MOST_TEST_MEMBERS];
};

/* Meets the others, and takes their parcels unless one of them has ended. */
static void meet(member *self, char *in, prg_parcel *received)
{
    shared *team = self->team;
    pthread_barrier_wait(&team->barrier);
    for (unsigned m = 0; m < team->plan.members; m++)
        self->alone |= team->members[m].ended;
    for (unsigned m = 0; !self->alone && m < team->plan.members; m++) {
        prg_parcel parcel = team->members[m].sent[self - team->members];
        if (parcel.bytes > received[m].bytes)
            team->overran = true;
        else if (parcel.bytes > 0)
            memcpy(in + received[m].offset, team->members[m].out + parcel.offset, parcel.bytes);
        received[m].bytes = parcel.bytes;
    }
    pthread_barrier_wait(&team->barrier);
}

static prg_status exchange(void *user, const void *out, const prg_parcel *sent, void *in,
                           prg_parcel *received, prg_error *error)
{
    member *self = user;
    const team_plan *plan = &self->team->plan;
    self->out = out;
    self->sent = sent;
    if (!self->alone)
        meet(self, in, received);
    if (self->alone)
        return prg_fail(error, PRG_ERR_CANCELLED, "another member has ended");
    if (++self->exchanges == plan->last_exchange && plan->victims >> prg_own_member(self->job) & 1)
        return prg_fail(error, PRG_ERR_IO, "the connection broke");
    return PRG_OK;
}

static void *serve(void *argument)
{
    member *self = argument;
    const team_plan *plan = &self->team->plan;
    self->status = plan->work(plan->context, self->job, &self->error);
    if (!self->alone) {
        self->ended = true;
        meet(self, NULL, NULL);
    }
    return NULL;
}

prg_status run_team(team_plan plan)
{
    shared team = {.plan = plan};
    pthread_barrier_init(&team.barrier, NULL, plan.members);
    for (unsigned m = 0; m < plan.members; m++) {
        member *own = &team.members[m];
        own->team = &team;
        own->job = test_team_job(32, plan.threads,
                                 &(prg_team){.size = sizeof(prg_team),
                                             .members = plan.members,
                                             .member = m,
                                             .exchange = exchange,
                                             .user = own});
        if (plan.tune)
            plan.tune(plan.context, own->job);
    }
    for (unsigned m = 0; m < plan.members; m++)
        cr_assert_eq(pthread_create(&team.members[m].thread, NULL, serve, &team.members[m]), 0);
    for (unsigned m = 0; m < plan.members; m++)
        pthread_join(team.members[m].thread, NULL);

    prg_status status = PRG_OK;
    for (member *own = team.members; own < team.members + plan.members; own++) {
        end_job(own->job);
        if (own->status != PRG_OK && (status == PRG_OK || status == PRG_ERR_CANCELLED)) {
            status = own->status;
            err = own->error;
        }
    }
    pthread_barrier_destroy(&team.barrier);
    cr_assert(!team.overran && status != PRG_ERR_CANCELLED, "the members fell out of step");
    return status;
}

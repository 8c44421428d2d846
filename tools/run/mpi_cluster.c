#include "run/mpi_cluster.h"

#include "common/console.h"

#include <mpi.h>

#include <stdlib.h>

/* What a process that has failed sends in place of its parcels' sizes. */
#define FAILED (-1)
#define FINISHED (-2)
#define OUT_OF_STEP "process %d is out of step; give all the same options"
#define MIB (UINT64_C(1) << 20)
/* Open MPI takes its buffers as messages first need them. See docs/cluster.md. */
#define GROWTH_BYTES (4 * MIB)
#define GROWTH_BYTES_PER_PEER (MIB / 4)

typedef struct {
    cluster base; /* first member, so that a cluster * can be cast to this */
    int members;
    bool failed; /* some process failed; all have been told, and exchange no more */
    prg_error failure;

    /* By process, as MPI_Alltoallv takes them. */
    int *sent_bytes;
    int *sent_offsets;
    int *received_bytes;
    int *received_offsets;
    int numbers[];
} mpi_cluster;

static void name_the_process(const mpi_cluster *self, const prg_error *own, prg_error *named)
{
    char host[MPI_MAX_PROCESSOR_NAME];
    int length;
    MPI_Get_processor_name(host, &length);
    fail(named, own->status, "process %u on %s: %s", self->base.team.member, host, own->message);
}

/* If some have finished while others exchange, their next collective calls would not match. */
static void check_all_in_step(mpi_cluster *self)
{
    for (int m = 1; m < self->members && !self->failed; m++) {
        self->failed =
            (self->received_bytes[m] == FINISHED) != (self->received_bytes[0] == FINISHED);
        if (self->failed)
            fail(&self->failure, PRG_ERR_USAGE, OUT_OF_STEP, m);
    }
}

/* Tells every process the size of its parcel. If any has failed, all get the error of the first
 * that has. `own_failure` is NULL unless this one has, and so sends FAILED to all. */
static void trade_sizes(mpi_cluster *self, const prg_error *own_failure)
{
    MPI_Alltoall(self->sent_bytes, 1, MPI_INT, self->received_bytes, 1, MPI_INT, MPI_COMM_WORLD);
    int first = 0;
    while (first < self->members && self->received_bytes[first] != FAILED)
        first++;
    if (first == self->members) {
        check_all_in_step(self);
        return;
    }

    self->failed = true;
    if (own_failure && first == 0)
        self->failure = *own_failure;
    else if (own_failure)
        name_the_process(self, own_failure, &self->failure);
    MPI_Bcast(&self->failure, (int)sizeof self->failure, MPI_BYTE, first, MPI_COMM_WORLD);
}

static prg_status outcome(const mpi_cluster *self, prg_error *err)
{
    if (!self->failed)
        return PRG_OK;
    *err = self->failure;
    return err->status;
}

static prg_status exchange(void *user, const void *out, const prg_parcel *sent, void *in,
                           prg_parcel *received, prg_error *err)
{
    mpi_cluster *self = user;
    for (int m = 0; m < self->members; m++) {
        self->sent_bytes[m] = (int)sent[m].bytes;
        self->sent_offsets[m] = (int)sent[m].offset;
        self->received_offsets[m] = (int)received[m].offset;
    }
    if (!self->failed)
        trade_sizes(self, NULL);
    if (self->failed)
        return outcome(self, err);

    for (int m = 0; m < self->members; m++) {
        if ((size_t)self->received_bytes[m] > received[m].bytes) {
            say("prgraph-run-mpi", OUT_OF_STEP, m);
            MPI_Abort(MPI_COMM_WORLD, 2);
        }
        received[m].bytes = (size_t)self->received_bytes[m];
    }
    /* MPI asks for distinct buffers, even where nothing is moved. */
    char nothing[2] = "";
    MPI_Alltoallv(out ? out : &nothing[0], self->sent_bytes, self->sent_offsets, MPI_BYTE,
                  in ? in : &nothing[1], self->received_bytes, self->received_offsets, MPI_BYTE,
                  MPI_COMM_WORLD);
    return PRG_OK;
}

static prg_status conclude(cluster *base, prg_status status, process_cost *cost, prg_error *err)
{
    mpi_cluster *self = (mpi_cluster *)base;
    for (int m = 0; m < self->members; m++)
        self->sent_bytes[m] = status == PRG_OK ? FINISHED : FAILED;
    if (!self->failed)
        trade_sizes(self, status == PRG_OK ? NULL : err);

    const process_cost own = *cost;
    MPI_Reduce(&own.cpu_seconds, &cost->cpu_seconds, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    MPI_Reduce(&own.spilled_bytes, &cost->spilled_bytes, 1, MPI_UINT64_T, MPI_SUM, 0,
               MPI_COMM_WORLD);
    MPI_Reduce(&own.peak_rss_bytes, &cost->peak_rss_bytes, 1, MPI_UINT64_T, MPI_MAX, 0,
               MPI_COMM_WORLD);
    return outcome(self, err);
}

static unsigned count_on_this_host(void)
{
    MPI_Comm host;
    int count;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    MPI_Comm_size(host, &count);
    MPI_Comm_free(&host);
    return (unsigned)count;
}

cluster *mpi_cluster_join(const char *program_name, int *argc, char ***argv)
{
    int threading;
    int members;
    int member;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_size(MPI_COMM_WORLD, &members);
    MPI_Comm_rank(MPI_COMM_WORLD, &member);
    size_t count = (size_t)members;
    mpi_cluster *self = calloc(1, sizeof *self + 4 * count * sizeof(int));
    if (!self || threading < MPI_THREAD_FUNNELED) {
        say(program_name, "%s", self ? "this MPI does not allow threads" : "out of memory");
        MPI_Abort(MPI_COMM_WORLD, 1);
        abort();
    }
    self->members = members;
    self->sent_bytes = self->numbers;
    self->sent_offsets = self->numbers + count;
    self->received_bytes = self->numbers + 2 * count;
    self->received_offsets = self->numbers + 3 * count;
    self->base = (cluster){.team = {.size = sizeof(prg_team),
                                    .members = (unsigned)members,
                                    .member = (unsigned)member,
                                    .members_on_host = count_on_this_host(),
                                    .exchange = exchange,
                                    .user = self},
                           .conclude = conclude};
    self->base.team.transport_bytes =
        peak_rss_bytes() + GROWTH_BYTES + count * GROWTH_BYTES_PER_PEER;
    return &self->base;
}

void mpi_cluster_leave(cluster *joined)
{
    free(joined);
    MPI_Finalize();
}

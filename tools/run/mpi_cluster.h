/* mpi_cluster.h: the processes of MPI_COMM_WORLD as a cluster. Only the main thread calls MPI.
 *
 * Every exchange begins with each process telling each other the size of its parcel. A process
 * that has failed says so in place of a size, and so reaches the others wherever they wait. They
 * all unwind, and the leader tells the cause once. A failure of MPI itself is left to its default
 * handler, which ends the job; so is a process that dies. */
#ifndef TOOLS_RUN_MPI_CLUSTER_H
#define TOOLS_RUN_MPI_CLUSTER_H

#include "common/cluster.h"

/* Once for the process. If it cannot start, it says why and aborts the job. */
cluster *mpi_cluster_join(const char *program_name, int *argc, char ***argv);
/* Waits for all the others. */
void mpi_cluster_leave(cluster *joined);

#endif

/* prgraph-run-mpi: ranks a graph file with several processes. */
#include "run/mpi_cluster.h"
#include "run/run.h"

static const char name[] = "prgraph-run-mpi";

static const char introduction[] =
    "Examples:\n"
    "  mpirun -n 4 prgraph-run-mpi web.prg -o ranks.tsv --memory 2G\n"
    "  srun --nodes 16 --ntasks-per-node 1 prgraph-run-mpi web.prg --checkpoint saved\n"
    "\n"
    "Usage: mpirun -n PROCESSES prgraph-run-mpi GRAPH [OPTION]...\n"
    "Gives the very ranks that prgraph-run would. --memory and --threads are for each\n"
    "process, and all must find the same graph file at that path.\n";

int main(int argc, char **argv)
{
    cluster *others = mpi_cluster_join(name, &argc, &argv);
    int exit_status = run_program(name, introduction, others, argv);
    mpi_cluster_leave(others);
    return exit_status;
}

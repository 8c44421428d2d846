/* A job holds what all work shares: the memory budget, the threads and the temporary files.
 *
 * One thread at a time may call into a job and the objects made from it; prg_job_cancel is the
 * exception. Separate jobs share nothing. */
#ifndef PRGRAPH_JOB_H
#define PRGRAPH_JOB_H

#include <prgraph/team.h>

/* The least budget that a job accepts. A large decompressor window comes on top. */
#define PRG_MIN_MEMORY_BYTES (UINT64_C(20) << 20)

typedef struct prg_job prg_job;

typedef enum { PRG_UNIT_BYTES, PRG_UNIT_EDGES, PRG_UNIT_NODES, PRG_UNIT_PASSES } prg_unit;

typedef struct {
    const char *phase; /* such as "reading"; a constant string */
    prg_unit unit;
    uint64_t done;
    /* 0 if unknown. For passes, an estimate that moves; it is 0 in the calls before the first pass,
     * the last of which has in `done` the passes that a checkpoint held. */
    uint64_t total;
    double error_bound; /* when the unit is passes: the bound so far */
    bool finished;      /* the last call for this phase */
} prg_progress;

typedef struct {
    size_t size;
    /* A cap on the peak resident memory of a process that does nothing but this job.
     * Default: half of the machine's memory, or of a lower cgroup or address-space limit. */
    uint64_t memory_bytes;
    /* Default: the CPUs this process may use. Fewer are used if the budget requires it. */
    unsigned threads;
    /* Default: beside the graph file, else $TMPDIR. */
    const char *temp_dir;

    /* Both are called from any of the job's threads, but one call at a time. */
    void (*on_progress)(void *user, const prg_progress *progress);
    void (*on_notice)(void *user, const char *message); /* something was guessed or left out */
    void *user;

    /* Leave no file in the page cache. Every pass then reads the graph from the disk. */
    bool drop_cache;

    const prg_team *team; /* it is copied; default: this process works alone */
} prg_job_options;

/* options may be NULL. The caller owns *job, and destroys it after all that was made from it. */
PRG_API prg_status prg_job_create(const prg_job_options *options, prg_job **job, prg_error *err);
/* Accepts NULL. */
PRG_API void prg_job_destroy(prg_job *job);

/* Makes the running call and later ones fail soon with PRG_ERR_CANCELLED. Safe in any thread, in
 * a callback and in a signal handler. */
PRG_API void prg_job_cancel(prg_job *job);

/* The budget and the thread count in force, defaults resolved. */
PRG_API uint64_t prg_job_memory_bytes(const prg_job *job);
PRG_API unsigned prg_job_threads(const prg_job *job);
/* Bytes written to temporary files so far. */
PRG_API uint64_t prg_job_spilled_bytes(const prg_job *job);

/* Installs a process-wide SIGBUS handler, so that a graph file that fails or shrinks while it is
 * mapped gives an error instead of ending the process. Other bus errors still end it. */
PRG_API void prg_catch_mapping_faults(void);

#endif

#include "job/disk.h"

#include "job/progress.h"

#include <libgen.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define UNKNOWN UINT64_MAX

/* The free space on the disk of path, or of its directory if path does not exist yet. */
static uint64_t free_bytes_at(const prg_job *job, const char *path)
{
    char copy[PATH_MAX];
    (void)snprintf(copy, sizeof copy, "%s", path);
    struct statvfs disk;
    if ((statvfs(path, &disk) != 0 && statvfs(dirname(copy), &disk) != 0) || disk.f_blocks == 0)
        return UNKNOWN;
    uint64_t blocks = geteuid() == 0 ? disk.f_bfree : disk.f_bavail;
    return prg_tuned(job->tuning.free_disk_bytes, blocks * disk.f_frsize);
}

void prg_expect_file(prg_job *job, const char *path, uint64_t bytes)
{
    struct stat old;
    if (strcmp(path, "-") == 0 ||
        (stat(path, &old) == 0 && !S_ISREG(old.st_mode) && !S_ISDIR(old.st_mode)))
        return;
    uint64_t free_bytes = free_bytes_at(job, path);
    struct rlimit limit;
    if (bytes > free_bytes)
        prg_own_notice(job,
                       "%s is likely to need %s or more, but its disk has less than %s free; make "
                       "room, or write it elsewhere",
                       path, prg_size_text(bytes).text, prg_size_text(free_bytes + 1).text);
    else if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > limit.rlim_cur)
        prg_own_notice(job, "%s is likely to outgrow the file size limit; raise it with ulimit -f",
                       path);
}

void prg_expect_working_set(prg_job *job, uint64_t bytes)
{
    const char *directory = job->spill.directory;
    uint64_t spilled_bytes = prg_excess(bytes, job->cap.memory_bytes);
    uint64_t free_bytes = directory ? free_bytes_at(job, directory) : UNKNOWN;
    if (spilled_bytes > free_bytes)
        prg_own_notice(job,
                       "temporary files are likely to need %s or more, but the disk of %s has less "
                       "than %s free; make room, raise --memory, or give --temp-dir",
                       prg_size_text(spilled_bytes).text, directory,
                       prg_size_text(free_bytes + 1).text);
}

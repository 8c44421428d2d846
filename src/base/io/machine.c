#include "base/io/machine.h"

#include "base/io/file.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define UNLIMITED UINT64_MAX

typedef uint64_t limit_reader(const char *directory);

static bool read_text(const char *directory, const char *name, char *text, size_t capacity)
{
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", directory, name) < (int)sizeof path &&
           prg_read_system_file(path, text, capacity);
}

/* The number at `index`, from 0, in `text`. Returns UNLIMITED for "max" or "-1". */
static uint64_t parse_number(char *text, int index)
{
    long long number = 0;
    for (int i = 0; i <= index; i++) {
        const char *start = text;
        number = strtoll(start, &text, 10);
        if (text == start)
            return UNLIMITED;
    }
    return number >= 0 ? (uint64_t)number : UNLIMITED;
}

/* The same for the cgroup file directory/name. A missing file sets no limit. */
static uint64_t read_number(const char *directory, const char *name, int index)
{
    char text[64];
    return read_text(directory, name, text, sizeof text) ? parse_number(text, index) : UNLIMITED;
}

/* In cgroup v1 the kernel tells the lowest limit of all ancestors, even those that a container
 * cannot see. */
static uint64_t inherited_memory_limit(const char *directory)
{
    static const char key[] = "hierarchical_memory_limit ";
    char text[4096];
    char *line = read_text(directory, "memory.stat", text, sizeof text) ? strstr(text, key) : NULL;
    return line ? parse_number(line + strlen(key), 0) : UNLIMITED;
}

/* A process is not killed above memory.high, but it is slowed to a crawl. */
static uint64_t memory_limit(const char *directory)
{
    static const char *const names[] = {"memory.max", "memory.high", "memory.limit_in_bytes"};
    uint64_t least = inherited_memory_limit(directory);
    for (size_t n = 0; n < PRG_COUNT_OF(names); n++)
        least = prg_min(least, read_number(directory, names[n], 0));
    return least;
}

static uint64_t cpu_limit(const char *directory)
{
    uint64_t quota = prg_min(read_number(directory, "cpu.max", 0),
                             read_number(directory, "cpu.cfs_quota_us", 0));
    uint64_t period = prg_min(read_number(directory, "cpu.max", 1),
                              read_number(directory, "cpu.cfs_period_us", 0));
    bool limited = quota != UNLIMITED && period != UNLIMITED && quota > 0 && period > 0;
    return limited ? prg_ceil_div(quota, period) : UNLIMITED;
}

/* The lowest limit of the cgroup `group` and its ancestors. Inside a container, the topmost may be
 * the only one whose directory is visible. */
static uint64_t least_up_to_mount(const char *root, const char *mount, const char *group,
                                  limit_reader *read_limit)
{
    char directory[PATH_MAX];
    int length = snprintf(directory, sizeof directory, "%s/sys/fs/cgroup/%s%s", root, mount, group);
    if (length >= (int)sizeof directory)
        return UNLIMITED;

    char *group_start = directory + length - strlen(group);
    uint64_t least = read_limit(directory);
    for (char *slash; (slash = strrchr(group_start, '/'));) {
        *slash = '\0';
        least = prg_min(least, read_limit(directory));
    }
    return least;
}

static bool lists(char *controllers, const char *controller)
{
    for (char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, controller) == 0)
            return true;
    return false;
}

/* The lowest limit that `controller` sets on this process's cgroups. The lines of /proc/self/cgroup
 * are "ID:CONTROLLERS:GROUP"; for cgroup v2, CONTROLLERS is empty. */
static uint64_t cgroup_limit(const char *root, const char *controller, limit_reader *read_limit)
{
    char path[PATH_MAX];
    char text[8192];
    (void)snprintf(path, sizeof path, "%s/proc/self/cgroup", root);
    if (!prg_read_system_file(path, text, sizeof text))
        return UNLIMITED;

    uint64_t least = UNLIMITED;
    char *rest = text;
    for (char *group; (group = strsep(&rest, "\n"));) {
        (void)strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (!group)
            continue;
        if (controllers[0] == '\0')
            least = prg_min(least, least_up_to_mount(root, "", group, read_limit));
        else if (lists(controllers, controller))
            least = prg_min(least, least_up_to_mount(root, controller, group, read_limit));
    }
    return least;
}

uint64_t prg_machine_memory_bytes(const char *root)
{
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0)
        bytes = prg_min(bytes, address_space.rlim_cur);
    return prg_min(bytes, cgroup_limit(root, "memory", memory_limit));
}

unsigned prg_machine_cpus(const char *root)
{
    cpu_set_t allowed;
    long cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    return (unsigned)prg_min(cpus > 0 ? (uint64_t)cpus : 1, cgroup_limit(root, "cpu", cpu_limit));
}

#include "base/io/machine.h"
#include "support/support.h"

#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>

/* The scratch directory stands for the root of the file system. */
SCRATCH_SUITE(machine);

static void put(const char *path, const char *text)
{
    for (const char *slash = path; (slash = strchr(slash, '/')); slash++)
        mkdir(test_format("%.*s", (int)(slash - path), path), 0700);
    write_text(path, text);
}

static unsigned allowed_cpus(void)
{
    cpu_set_t allowed;
    cr_assert_eq(sched_getaffinity(0, sizeof allowed, &allowed), 0);
    return (unsigned)CPU_COUNT(&allowed);
}

Test(machine, version_2_memory_is_the_least_of_the_group_and_its_ancestors)
{
    put("proc/self/cgroup", "0::/outer/inner\n");
    put("sys/fs/cgroup/outer/inner/memory.max", "max\n");
    put("sys/fs/cgroup/outer/sibling/memory.max", "1000\n");
    put("sys/fs/cgroup/outer/memory.max", "50000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 50000000);
    put("sys/fs/cgroup/outer/inner/memory.max", "40000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 40000000);
    put("sys/fs/cgroup/memory.max", "30000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 30000000);
}

Test(machine, memory_high_is_a_limit_too_at_any_level)
{
    put("proc/self/cgroup", "0::/outer/inner\n");
    put("sys/fs/cgroup/outer/inner/memory.max", "60000000\n");
    put("sys/fs/cgroup/outer/inner/memory.high", "max\n");
    put("sys/fs/cgroup/outer/memory.high", "70000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 60000000);
    put("sys/fs/cgroup/outer/inner/memory.high", "50000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 50000000);
    put("sys/fs/cgroup/outer/memory.high", "40000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 40000000);
    put("sys/fs/cgroup/memory.high", "0\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 0);
}

Test(machine, version_1_memory_is_limited_by_ancestors_that_cannot_be_seen)
{
    put("proc/self/cgroup", "4:memory:/pods/a\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/memory/memory.stat",
        "cache 1000\nhierarchical_memory_limit 50000000\nhierarchical_memsw_limit 60000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 50000000);
}

Test(machine, version_1_memory_is_found_in_a_container_that_sees_only_its_own_group)
{
    put("proc/self/cgroup", "5:cpu,cpuacct:/elsewhere\n4:memory:/docker/a:b\n0::/\n");
    put("sys/fs/cgroup/memory/elsewhere/memory.limit_in_bytes", "1000\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "50000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 50000000);
    put("sys/fs/cgroup/memory/docker/a:b/memory.limit_in_bytes", "40000000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), 40000000);
}

Test(machine, no_limit_in_any_spelling_leaves_the_whole_machine)
{
    uint64_t whole = prg_machine_memory_bytes(".");
    cr_assert_gt(whole, PRG_MIN_MEMORY_BYTES);
    put("proc/self/cgroup", "nonsense\n\n3:cpu:/\n4:memory:/\n0::/\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/memory.max", "");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu.max", "max 100000\n");
    cr_assert_eq(prg_machine_memory_bytes("."), whole);
    cr_assert_eq(prg_machine_cpus("."), allowed_cpus());
}

Test(machine, a_version_2_quota_is_rounded_up_to_whole_cpus)
{
    put("proc/self/cgroup", "0::/group\n");
    put("sys/fs/cgroup/group/cpu.max", "20000 100000\n");
    cr_assert_eq(prg_machine_cpus("."), 1);
    put("sys/fs/cgroup/group/cpu.max", "50001 50000\n");
    cr_assert_eq(prg_machine_cpus("."), prg_min(2, allowed_cpus()));
    put("sys/fs/cgroup/group/cpu.max", "999900000 100000\n");
    cr_assert_eq(prg_machine_cpus("."), allowed_cpus());
}

Test(machine, a_version_1_quota_belongs_to_the_cpu_controller_alone)
{
    put("sys/fs/cgroup/cpu/group/cpu.cfs_quota_us", "100000\n");
    put("sys/fs/cgroup/cpu/group/cpu.cfs_period_us", "100000\n");
    put("proc/self/cgroup", "2:cpuset:/group\n");
    cr_assert_eq(prg_machine_cpus("."), allowed_cpus());
    put("proc/self/cgroup", "2:cpuacct,cpu:/group\n");
    cr_assert_eq(prg_machine_cpus("."), 1);
}

Test(machine, the_affinity_mask_limits_the_cpus)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    cr_assert_eq(sched_setaffinity(0, sizeof one, &one), 0);
    cr_assert_eq(prg_machine_cpus("."), 1);
}

/* Sanitizers need far more address space than there is memory. */
#ifndef PRG_SANITIZED
Test(machine, the_address_space_limit_limits_the_memory)
{
    uint64_t lower = prg_machine_memory_bytes(".") - PRG_MIB;
    cr_assert_eq(setrlimit(RLIMIT_AS, &(struct rlimit){lower, lower}), 0);
    cr_assert_eq(prg_machine_memory_bytes("."), lower);
}
#endif

/* machine.h: what this process may use of the machine.
 * `root` goes before the paths in /proc and /sys: "" in real use, a fixture directory in tests. */
#ifndef PRG_BASE_IO_MACHINE_H
#define PRG_BASE_IO_MACHINE_H

#include <stdint.h>

/* The least of physical memory, the address-space limit, and the limits of the cgroup (v1 or v2)
 * and its ancestors, memory.high included. */
uint64_t prg_machine_memory_bytes(const char *root);
/* The CPUs in the affinity mask, or fewer if the cgroup has a quota. */
unsigned prg_machine_cpus(const char *root);

#endif

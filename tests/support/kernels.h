/* The kernels that can be tested on this machine. */
#ifndef TESTS_KERNELS_H
#define TESTS_KERNELS_H

#include "rank/kernel/kernel.h"

/* For index 0, 1, ...; NULL past the last. The AVX-512 kernel is always among them, emulated, and
 * again as it is if the processor runs it. */
const prg_kernel *testable_kernel(size_t index);
size_t testable_kernels(void);

#endif

/* thread_sanitizer.c: lets Criterion start under ThreadSanitizer on x86-64.
 *
 * Criterion maps memory for each test at an address that it draws with rand_r. The sanitizer
 * reserves nearly all that range, so most runs would abort. This rand_r, which nothing else uses,
 * draws from the part that is left to the program, just below where the kernel loads it. */
#include <stdint.h>
#include <stdlib.h>

#define FIRST_ADDRESS UINT64_C(0x200000000000)
#define ADDRESS_STEP (UINT64_C(1) << 24)
#define FREE_ADDRESS UINT64_C(0x551000000000)
#define FREE_STEPS 4096

int rand_r(unsigned *seed)
{
    return (int)((FREE_ADDRESS - FIRST_ADDRESS) / ADDRESS_STEP + ++*seed % FREE_STEPS);
}

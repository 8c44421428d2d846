#include "support/kernels.h"

#define SIMDE_ENABLE_NATIVE_ALIASES
#define SIMDE_NO_NATIVE
#include <simde/x86/avx512/add.h>
#include <simde/x86/avx512/cast.h>
#include <simde/x86/avx512/compress.h>
#include <simde/x86/avx512/load.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/mul.h>
#include <simde/x86/avx512/mullo.h>
#include <simde/x86/avx512/permutexvar.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/setzero.h>
#include <simde/x86/avx512/slli.h>
#include <simde/x86/avx512/srli.h>
#include <simde/x86/avx512/storeu.h>
#include <simde/x86/avx512/sub.h>

/* SIMDe lacks this one: the 16 lanes from `first` on, of `low` followed by `high`. */
static simde__m512i align_lanes(simde__m512i high, simde__m512i low, int first)
{
    int32_t lanes[32];
    simde_mm512_storeu_si512(lanes, low);
    simde_mm512_storeu_si512(lanes + 16, high);
    return simde_mm512_loadu_si512(lanes + first);
}

/* And this: 16-bit numbers, each widened to a lane of `lane_bytes`. */
static simde__m512i widen_lanes(const void *numbers, size_t lane_bytes)
{
    uint8_t lanes[64] = {0};
    for (size_t i = 0; i < sizeof lanes / lane_bytes; i++)
        memcpy(lanes + i * lane_bytes, (const uint8_t *)numbers + 2 * i, 2);
    return simde_mm512_loadu_si512(lanes);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-suspicious-include)
 */
#undef _mm512_alignr_epi32
#define _mm512_alignr_epi32 align_lanes
#undef _mm512_cvtepu16_epi32
#undef _mm512_cvtepu16_epi64
#define _mm512_cvtepu16_epi32(numbers) widen_lanes((simde__m256i[]){numbers}, 4)
#define _mm512_cvtepu16_epi64(numbers) widen_lanes((simde__m128i[]){numbers}, 8)
#define __mmask8 simde__mmask8
#define __mmask16 simde__mmask16
#define __builtin_cpu_supports(feature) true
#define AVX512
#define prg_kernel_avx512 emulated_avx512
#include "rank/kernel/avx512.c"
#undef prg_kernel_avx512
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-suspicious-include)
 */

static const prg_kernel *const kernels[] = {
    &prg_kernel_portable,
    &emulated_avx512,
#ifdef __x86_64__
    &prg_kernel_avx2,
    &prg_kernel_avx512,
#endif
};

const prg_kernel *testable_kernel(size_t index)
{
    for (size_t k = 0; k < PRG_COUNT_OF(kernels); k++)
        if (kernels[k]->runs_here() && index-- == 0)
            return kernels[k];
    return NULL;
}

size_t testable_kernels(void)
{
    size_t count = 1;
    while (testable_kernel(count))
        count++;
    return count;
}

#include "input/compression/vector_state.h"

#ifdef __x86_64__

#include <immintrin.h>

__attribute__((target("avx"))) static void clear_upper_halves(void)
{
    _mm256_zeroupper();
}

void prg_clear_vector_state(void)
{
    if (__builtin_cpu_supports("avx"))
        clear_upper_halves();
}

#else

void prg_clear_vector_state(void)
{
}

#endif

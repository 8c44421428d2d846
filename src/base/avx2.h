/* avx2.h: a second copy of a plain C loop, for processors that have AVX2. */
#ifndef PRG_BASE_AVX2_H
#define PRG_BASE_AVX2_H

#include <stdbool.h>

/* PRG_FOR_AVX2 compiles a function for AVX2, with all its callees inlined. A wrapper marked with it
 * is thus an AVX2 copy of the loop that it calls, and may be called if prg_has_avx2 says so. */
#ifdef __x86_64__
#define PRG_FOR_AVX2 __attribute__((target("avx2"), flatten))
#define prg_has_avx2() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt"))
#else
#define PRG_FOR_AVX2
#define prg_has_avx2() false
#endif

#endif

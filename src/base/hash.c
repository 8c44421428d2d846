#include "base/hash.h"

#include <xxhash.h>
#ifdef PRG_HAVE_XXH_DISPATCH
#include <xxh_x86dispatch.h> /* redirects the call below to the widest version the CPU has */
#endif

uint64_t prg_hash(const void *data, size_t bytes, uint64_t seed)
{
    return XXH3_64bits_withSeed(data, bytes, seed);
}

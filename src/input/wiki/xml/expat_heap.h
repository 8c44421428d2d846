/* expat_heap.h: expat's memory, from a job's budget.
 * Its hooks take no context, so a thread names the heap just before each call into expat. */
#ifndef PRG_INPUT_WIKI_XML_EXPAT_HEAP_H
#define PRG_INPUT_WIKI_XML_EXPAT_HEAP_H

#include "base/error.h"

#include "base/memory.h"
#include <expat.h>

typedef struct {
    prg_budget *budget;
    prg_error failure; /* why memory was refused */
} prg_expat_heap;

extern const XML_Memory_Handling_Suite prg_expat_hooks;

void prg_expat_use_heap(prg_expat_heap *heap);

#endif

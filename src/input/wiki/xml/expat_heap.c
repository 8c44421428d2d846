#include "input/wiki/xml/expat_heap.h"

#include "base/memory.h"

static _Thread_local prg_expat_heap *heap_in_use;

static void *allocate(size_t bytes)
{
    return prg_alloc(heap_in_use->budget, bytes, &heap_in_use->failure);
}

static void *reallocate(void *block, size_t bytes)
{
    return prg_grow(heap_in_use->budget, block, bytes, 1, &heap_in_use->failure);
}

const XML_Memory_Handling_Suite prg_expat_hooks = {allocate, reallocate, prg_free};

void prg_expat_use_heap(prg_expat_heap *heap)
{
    heap_in_use = heap;
}

/* Making a job's calls fail, and its transfers short. */
#ifndef TESTS_SUPPORT_INJECT_H
#define TESTS_SUPPORT_INJECT_H

#include "support/support.h"

#define FAULT(kind) (1U << PRG_FAULT_##kind)

/* The kinds in `always` fire every time. Of the calls of the kinds in `counted`, only the one with
 * the number `nth`, from 0, fails. */
typedef struct {
    unsigned always;
    unsigned counted;
    unsigned nth;
    _Atomic unsigned calls;
} injection;

static inline bool injection_fires(void *context, prg_fault fault)
{
    injection *faults = context;
    if (faults->always >> fault & 1)
        return true;
    return (faults->counted >> fault & 1) && faults->calls++ == faults->nth;
}

static inline injection *inject(prg_job *job, unsigned always, unsigned counted, unsigned nth)
{
    injection *faults = test_alloc(sizeof *faults);
    faults->always = always;
    faults->counted = counted;
    faults->nth = nth;
    job->interrupts.inject_fault = injection_fires;
    job->interrupts.fault_context = faults;
    return faults;
}

static inline bool has_fired(const injection *faults)
{
    return faults->calls > faults->nth;
}

/* Bytes in which any misplaced stretch shows. */
static inline uint8_t *patterned(size_t bytes)
{
    uint8_t *data = test_alloc(bytes + sizeof(uint64_t));
    uint64_t random = bytes;
    for (size_t at = 0; at < bytes; at += sizeof(uint64_t))
        prg_store64(data + at, random_bits(&random));
    return data;
}

#endif

/* interrupts.h: what can stop work from outside: cancellation, and faults that tests inject. */
#ifndef PRG_BASE_INTERRUPTS_H
#define PRG_BASE_INTERRUPTS_H

#include "base/error.h"

#include <errno.h>
#include <stdatomic.h>

typedef enum {
    PRG_FAULT_ALLOCATE,
    PRG_FAULT_OPEN,
    PRG_FAULT_READ,
    PRG_FAULT_WRITE,
    PRG_FAULT_SYNC,
    PRG_FAULT_SYNC_DIRECTORY,
    PRG_FAULT_MAKE_DIRECTORY,
    PRG_FAULT_LINK,
    PRG_FAULT_RENAME,
    PRG_FAULT_REMOVE,
    PRG_FAULT_PERMISSIONS, /* reading or setting an owner, a mode or an extended attribute */
    PRG_FAULT_MAP,
    PRG_FAULT_THREAD,
    /* Work must go on in spite of the kinds from here on. */
    PRG_FAULT_SHORT_TRANSFER, /* a read or write moves only part of its bytes */
    PRG_FAULT_NO_TMPFILE,     /* the file system lacks O_TMPFILE */
    PRG_FAULT_NO_HOLES,       /* the file system cannot punch holes */
    PRG_FAULT_KINDS
} prg_fault;

typedef struct {
    atomic_bool cancelled;
    /* Called, from any thread, before each operation that can fail; true makes it fail. */
    bool (*inject_fault)(void *context, prg_fault fault);
    void *fault_context;
} prg_interrupts;

static inline bool prg_fault_fires(const prg_interrupts *self, prg_fault fault)
{
    return self->inject_fault && self->inject_fault(self->fault_context, fault);
}

/* As prg_fault_fires, in front of a system call: if it fires, errno is set to `code`. */
static inline bool prg_call_fails(const prg_interrupts *self, prg_fault fault, int code)
{
    if (!prg_fault_fires(self, fault))
        return false;
    errno = code;
    return true;
}

static inline prg_status prg_check_cancelled(const prg_interrupts *self, prg_error *err)
{
    if (atomic_load_explicit(&self->cancelled, memory_order_relaxed))
        return prg_fail(err, PRG_ERR_CANCELLED, "interrupted");
    return PRG_OK;
}

#endif

/* How calls report failure, and what else every header shares. */
#ifndef PRGRAPH_STATUS_H
#define PRGRAPH_STATUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define PRG_API extern "C" __attribute__((visibility("default")))
#else
#define PRG_API __attribute__((visibility("default")))
#endif

#define PRG_VERSION "0.1.0"

#define PRG_MAX_NODES UINT32_C(0xFFFFFFFE)
#define PRG_MAX_NAME_BYTES 16384

typedef enum {
    PRG_OK,
    PRG_ERR_IO,       /* the system failed: a missing file, a full disk */
    PRG_ERR_MEMORY,   /* the budget is too small, or the system refused memory */
    PRG_ERR_USAGE,    /* an option is out of range or contradicts another */
    PRG_ERR_INPUT,    /* the input is malformed, or names a node that is not there */
    PRG_ERR_CORRUPT,  /* a graph file is damaged, too new, or no graph file at all */
    PRG_ERR_CANCELLED /* prg_job_cancel was called */
} prg_status;

typedef struct {
    prg_status status;
    char message[1024]; /* one line: the file, the place, the cause, and what to do */
    int system_code;    /* the errno behind it, or 0 */
} prg_error;

/* A node's name: 1 to PRG_MAX_NAME_BYTES bytes, none of them zero, with no terminator. */
typedef struct {
    const char *bytes;
    size_t length;
} prg_name;

#endif

/* cursor.h: a buffered reader of one sorted stretch of an extent, as input to a merge. */
#ifndef PRG_SORT_CURSOR_H
#define PRG_SORT_CURSOR_H

#include "base/io/spill.h"

typedef struct {
    const uint8_t *next; /* the smallest item not yet taken */
    const uint8_t *end;  /* of the buffered bytes */
    uint64_t offset;     /* the extent's first byte that is not yet buffered */
    uint64_t limit;      /* the offset in the extent at which to stop reading */
    uint8_t *buffer;
    size_t buffer_bytes;
    prg_extent extent;
    bool owned;  /* the extent is an intermediate run, which the merge releases */
    size_t leaf; /* its leaf's index in the loser tree (tournament.h) */
} prg_cursor;

static inline size_t prg_buffered_bytes(const prg_cursor *cursor)
{
    return (size_t)(cursor->end - cursor->next);
}

static inline bool prg_all_buffered(const prg_cursor *cursor)
{
    return cursor->offset == cursor->limit;
}

/* Refills the buffer, starting from the first byte that was not yet taken. */
static inline prg_status prg_cursor_refill(prg_cursor *cursor, prg_error *err)
{
    cursor->offset -= prg_buffered_bytes(cursor);
    size_t bytes = cursor->limit - cursor->offset;
    if (!cursor->extent.memory)
        bytes = prg_min(bytes, cursor->buffer_bytes);
    uint8_t *place = prg_extent_place(&cursor->extent, cursor->offset, cursor->buffer);
    PRG_TRY(prg_extent_read(&cursor->extent, cursor->offset, place, bytes, err));
    cursor->offset += bytes;
    cursor->next = place;
    cursor->end = place + bytes;
    return PRG_OK;
}

#endif

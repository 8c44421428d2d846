/* cursor.h: a sorted stretch of an extent, and the place that a merge has reached in it. */
#ifndef PRG_SORT_CURSOR_H
#define PRG_SORT_CURSOR_H

#include "base/io/spill.h"

typedef struct {
    const uint8_t *next; /* the smallest item not yet taken */
    const uint8_t *end;  /* of the bytes at hand */
    uint64_t offset;     /* of the bytes not yet at hand */
    uint64_t limit;
    uint8_t *buffer;
    size_t buffer_bytes;
    prg_extent extent;
    bool owned;  /* written by an earlier level of this merge */
    size_t leaf; /* its place in a tournament */
} prg_cursor;

static inline size_t prg_bytes_at_hand(const prg_cursor *cursor)
{
    return (size_t)(cursor->end - cursor->next);
}

static inline bool prg_all_at_hand(const prg_cursor *cursor)
{
    return cursor->offset == cursor->limit;
}

/* Brings the next bytes to hand, beginning with what is left of the last ones. */
static inline prg_status prg_cursor_refill(prg_cursor *cursor, prg_error *err)
{
    cursor->offset -= prg_bytes_at_hand(cursor);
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

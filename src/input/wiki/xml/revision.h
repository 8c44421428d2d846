/* revision.h: which of two revisions of a page is the newer. */
#ifndef PRG_INPUT_WIKI_XML_REVISION_H
#define PRG_INPUT_WIKI_XML_REVISION_H

#include "base/common.h"

/* The time comes first, since a revision that was imported from another wiki has a new id and an
 * old time. Either member is 0 if it is unknown, which is older than any that is known. */
typedef struct {
    uint64_t seconds; /* since an instant before the year 0 */
    uint64_t id;
} prg_revision;

static inline bool prg_is_older(prg_revision a, prg_revision b)
{
    return a.seconds != b.seconds ? a.seconds < b.seconds : a.id < b.id;
}

/* Reads a <timestamp>: "2024-05-01T10:00:00Z". The separators, the time and the zone are optional,
 * the zone may be "+02:00", and a fraction of a second is ignored. Returns 0 for anything else. */
uint64_t prg_parse_timestamp(const char *bytes, size_t length);

#endif

/* source.h: the kinds of dump that a mirror has, where it keeps them, and when one is complete. */
#ifndef TOOLS_NIGHTLY_SOURCE_H
#define TOOLS_NIGHTLY_SOURCE_H

#include "nightly/checksums.h"
#include "nightly/mirror.h"

typedef struct {
    const char *wiki;
    dump_date date;
    path_text directory; /* on the mirror */
    checksum_kind checksums;
    bool needs_ids;        /* it is not complete without page_props */
    checksum_list list;    /* of the files to convert */
    bool last_is_optional; /* a graph can be made without the last of those */

    /* Why the dump is not complete; empty if it is, so far as is known. */
    char lacks[NAME_MAX + 64];
    bool lacks_only_optional;
    const char *doubt; /* why that could not be checked, or NULL */
} wiki_dump;

typedef struct {
    const char *top;        /* the directory that has one for each wiki */
    const char *date_shape; /* of the directory of a dump, as date_at takes it */
    checksum_kind checksums;
    /* Sets dump->directory, and returns the name of the list of checksums there. */
    path_text (*locate)(wiki_dump *dump);
    /* Reduces dump->list to the files that a conversion needs, or fills in dump->lacks. `text` is
     * what the list was parsed from. */
    prg_status (*select)(dump_mirror *mirror, const char *text, wiki_dump *dump, prg_error *err);
} dump_source;

extern const dump_source sql_source;
extern const dump_source xml_source;

#endif

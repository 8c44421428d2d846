/* dumps.h: finding a wiki's dumps on the mirror, and downloading one.
 *
 * A dump is "not complete" only if its list of checksums is short, or the mirror says that the list
 * or a listed file is not there. Every other trouble is a failure, since to pass over a dump is to
 * call an older one the newest. */
#ifndef TOOLS_NIGHTLY_DUMPS_H
#define TOOLS_NIGHTLY_DUMPS_H

#include "nightly/source.h"

typedef struct {
    dump_date *dates; /* newest first; for the owner to free, even on failure */
    size_t count;
} date_list;

/* The dates on the mirror, or the one that the settings ask for. */
prg_status list_dates(dump_mirror *mirror, const job_settings *settings, const char *wiki,
                      date_list *list, prg_error *err);
/* The mirror's directory of the wiki's dumps, for messages. */
path_text dumps_location(const dump_mirror *mirror, const job_settings *settings, const char *wiki);

/* Reads which files the dump has, or fills in dump->lacks. The caller sets its wiki, date and
 * needs_ids, zeroes the rest, and frees it even on failure. */
prg_status describe_dump(dump_mirror *mirror, const job_settings *settings, wiki_dump *dump,
                         prg_error *err);
/* For a dump that lacks_only_optional: makes it a complete one, without that file. */
void leave_out_optional(wiki_dump *dump);
void free_dump(wiki_dump *dump);

/* Puts the dump's files at their download_path, each with its right checksum, or fills in
 * dump->lacks. It first removes the wiki's other downloads, so that the disk need not hold two
 * dumps. */
prg_status download_dump(dump_mirror *mirror, wiki_dump *dump, prg_error *err);
path_text download_path(const listed_file *file);
/* Whether there are files of those names, whatever is in them. */
bool is_downloaded(const wiki_dump *dump);
/* Removes them, and their parts. */
prg_status remove_dump(const wiki_dump *dump, prg_error *err);

/* These two are about all of the wiki's files and parts, of whatever dump. */
bool has_downloads(const char *wiki);
prg_status remove_downloads(const char *wiki, prg_error *err);

#endif

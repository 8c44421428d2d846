/* image.h: one state of a recorded directory tree, and building it on the real disk. */
#ifndef TESTS_SUPPORT_POWER_CUT_IMAGE_H
#define TESTS_SUPPORT_POWER_CUT_IMAGE_H

#include "support/power_cut/history.h"

typedef struct {
    const disk_history *history;
    disk_content contents[MAX_DISK_NODES];
    disk_node leads_to[MAX_DISK_ENTRIES];
} disk_image;

/* Of what can be reached from the top directory: names, modes and bytes. */
uint64_t hash_image(const disk_image *image);
/* Replaces all that is in the history's directory. */
void build_image(const disk_image *image);

#endif

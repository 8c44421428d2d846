/* power_cut.h: what a power cut could leave of a directory, at any moment of a real command.
 *
 *     disk_history *history = record_history("disk", "prgraph-run g.prg -o disk/ranks.tsv");
 *     ASSERT_EXITS(history->result, 0, "");
 *     for_each_power_cut(history, check, NULL);
 *
 * The command runs once, with all its threads and child programs. Then the directory is rebuilt,
 * under the same name, in each state that a cut could leave, and `check` is called. The disk
 * promises no more than POSIX does:
 *
 * - What is there at the start is durable.
 * - A file's bytes and mode are durable once the file is synced. Of later writes it keeps none, the
 *   first half, or all. A new file that was never synced may be empty.
 * - Making, linking, renaming or removing a name is atomic. It is durable once its directory is
 *   synced, which for a rename is the one that gets the new name. Until then it may be lost,
 *   whatever becomes of earlier and later changes. Up to 6 such changes are tried in every
 *   combination; more are tried as each prefix, each alone, and all but each.
 * - sync and syncfs make everything durable. O_SYNC and msync count for nothing.
 *
 * Keep the directory small, since it is read at each call that may change it, and keep the test's
 * own working directory outside it. Hard links come back as copies; owners are not restored. */
#ifndef TESTS_SUPPORT_POWER_CUT_H
#define TESTS_SUPPORT_POWER_CUT_H

#include "support/power_cut/history.h"

/* Runs the command as run_command does; it must wait for its own children. Skips the test under
 * sanitizers, or where processes cannot be traced. */
disk_history *record_history(const char *directory, const char *command);

typedef struct {
    bool finished; /* the command had exited when the power went */
} power_cut;

/* Returns NULL if the directory is as it should be, and else what is wrong. It may change the
 * directory, for example by running the command again. */
typedef const char *power_cut_check(void *context, power_cut cut);

/* Checks each distinct state, and fails the test at the first complaint, saying when the cut came
 * and what it lost. Leaves the directory as the command did. Returns the number of states. */
size_t for_each_power_cut(const disk_history *history, power_cut_check *check, void *context);

/* To show that a check can fail: as above, but as if the command had made none of its calls of the
 * kind `ignored`, FILE_SYNCED or DIRECTORY_SYNCED. Returns the first complaint, or NULL. */
const char *complaint_without(const disk_history *history, disk_event_kind ignored,
                              power_cut_check *check, void *context);

#endif

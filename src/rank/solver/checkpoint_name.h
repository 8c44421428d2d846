/* checkpoint_name.h: the names that checkpoints take in their directory.
 *
 * They are PRG_CHECKPOINT_NAME; then a dot and the member's number, except for the leader; then
 * perhaps one of the two suffixes. */
#ifndef PRG_RANK_SOLVER_CHECKPOINT_NAME_H
#define PRG_RANK_SOLVER_CHECKPOINT_NAME_H

#include "base/common.h"

#define PRG_CHECKPOINT_NAME "prgraph.checkpoint"
#define PRG_CHECKPOINT_NEXT ".next"     /* written, but perhaps not yet by the whole team */
#define PRG_CHECKPOINT_UNUSED ".unused" /* set aside */

static inline bool prg_is_checkpoint_name(const char *name)
{
    if (strncmp(name, PRG_CHECKPOINT_NAME, strlen(PRG_CHECKPOINT_NAME)) != 0)
        return false;
    const char *rest = name + strlen(PRG_CHECKPOINT_NAME);
    size_t digits = rest[0] == '.' ? strspn(rest + 1, "0123456789") : 0;
    if (digits > 0)
        rest += 1 + digits;
    return rest[0] == '\0' || strcmp(rest, PRG_CHECKPOINT_NEXT) == 0 ||
           strcmp(rest, PRG_CHECKPOINT_UNUSED) == 0;
}

#endif

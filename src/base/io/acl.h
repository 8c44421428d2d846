/* acl.h: POSIX access control lists, in the form that Linux keeps in an extended attribute.
 *
 * A user gets the rights of the first of these that matches: the owner; a named user; the file's
 * group and the named groups, of which any one may grant a request; and the others. The mask limits
 * all but the first and the last. A plain mode is a list of three entries. */
#ifndef PRG_BASE_IO_ACL_H
#define PRG_BASE_IO_ACL_H

#include "base/common.h"

#include <sys/types.h>

#define PRG_ACL_ATTRIBUTE "system.posix_acl_access"

typedef struct {
    uint16_t tag;    /* ACL_USER_OBJ and so on */
    uint16_t rights; /* read 4, write 2, execute 1 */
    uint32_t id;     /* of a named user or group */
} prg_acl_entry;

typedef struct {
    uint32_t version;
    prg_acl_entry entries[8191]; /* as many as an attribute can hold */
    size_t bytes;                /* in use, of the two members above */
} prg_acl;

void prg_acl_from_mode(prg_acl *acl, mode_t mode);
/* The mode that a file with this list shows. */
mode_t prg_acl_mode(const prg_acl *acl);

/* These take away just enough rights that nobody gains any when the file gets another owner, or
 * another group, whichever groups each user is in. The new owner is not counted. */
void prg_acl_narrow_for_new_owner(prg_acl *acl, uid_t old_owner);
void prg_acl_narrow_for_new_group(prg_acl *acl);

#endif

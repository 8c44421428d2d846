/* permissions.h: giving a new file the access rights of the file that it will replace.
 *
 * Those are its owner, group, mode and ACL, and its other extended attributes, such as a security
 * label. Only a privileged process can give a file away, or to a group that it is not in. The same
 * mode would then apply to other people, so it is narrowed until nobody gains access, apart from
 * the new owner. The same holds at every moment of the copying. */
#ifndef PRG_BASE_IO_PERMISSIONS_H
#define PRG_BASE_IO_PERMISSIONS_H

#include "base/io/acl.h"
#include "base/io/file.h"

#include <linux/limits.h>
#include <sys/stat.h>

/* The mode to create the new file with. It also masks any ACL that the directory hands down. */
#define PRG_PRIVATE_MODE 0600

/* What could not be copied: a set of these bits. */
typedef enum {
    PRG_LOST_OWNER = 1,
    PRG_LOST_GROUP = 2,
    PRG_LOST_MODE = 4, /* or the ACL */
    PRG_LOST_ATTRIBUTES = 8
} prg_loss;

/* Working space, large enough for any file. */
typedef struct {
    union {
        char names[XATTR_LIST_MAX];
        prg_acl acl; /* once the names are done with */
    };
    char value[XATTR_SIZE_MAX];
    char present_value[XATTR_SIZE_MAX];
} prg_attribute_space;

/* Copies to `file` from old_path, whose status is *old. What the system does not allow goes into
 * *lost; only a fault such as a full disk is an error. May be called again on the same file. */
prg_status prg_copy_permissions(const char *old_path, const struct stat *old, const prg_file *file,
                                prg_attribute_space *space, unsigned *lost, prg_error *err);
/* Gives the user a notice of what the file has lost, if anything. */
void prg_tell_loss(const prg_file *file, unsigned lost);

#endif

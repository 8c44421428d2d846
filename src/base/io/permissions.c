#include "base/io/permissions.h"

#include <errno.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/xattr.h>
#include <unistd.h>

#define NFS_ACL_ATTRIBUTE "system.nfs4_acl"
#define OUTSIDER_ID 65534
#define SAME_OWNER ((uid_t)-1)
#define SAME_GROUP ((gid_t)-1)

typedef struct {
    const char *old_path;
    const struct stat *old;
    const prg_file *file;
    prg_attribute_space *space;
    bool has_nfs_acl;
    unsigned lost;
    int error; /* of the first call that went wrong other than by being refused */
} copier;

/* Whether the code means "not allowed", "not supported" or "not there", rather than a fault. */
static bool is_refusal(int code)
{
    return code == EPERM || code == EACCES || code == EINVAL || code == EOPNOTSUPP ||
           code == ENOSYS || code == E2BIG || code == ERANGE || code == ENODATA || code == ENOENT ||
           code == ESTALE;
}

static ssize_t note_outcome(copier *self, ssize_t result)
{
    if (result < 0 && self->error == 0 && !is_refusal(errno))
        self->error = errno;
    return result;
}

/* Makes a system call and evaluates to its result. A fault is remembered for the end. */
#define ATTEMPT(self, call)                                                                        \
    note_outcome(self, prg_call_fails((self)->file->io->interrupts, PRG_FAULT_PERMISSIONS, EIO)    \
                           ? -1                                                                    \
                           : (call))

/* After a call on an attribute has failed: whether that only means that there is none. */
static bool was_absent(void)
{
    return errno == ENODATA || errno == EOPNOTSUPP || errno == ENOSYS;
}

/* Returns false if the old file has the attribute, or may have it, and the new one does not. */
static bool copy_attribute(copier *self, const char *name)
{
    int fd = self->file->fd;
    char *value = self->space->value;
    char *present = self->space->present_value;
    ssize_t bytes = ATTEMPT(self, getxattr(self->old_path, name, value, XATTR_SIZE_MAX));
    if (bytes < 0)
        return was_absent();
    /* A security label is usually right already, and setting it may be forbidden even then. */
    if (fgetxattr(fd, name, present, XATTR_SIZE_MAX) == bytes &&
        memcmp(present, value, (size_t)bytes) == 0)
        return true;
    return ATTEMPT(self, fsetxattr(fd, name, value, (size_t)bytes, 0)) == 0;
}

/* All are, except ACLs, which are set with the mode; capabilities and signatures, which vouch for
 * the old bytes; and the overlay file system's own records. */
static bool should_be_copied(const char *name)
{
    static const char *const left_out[] = {"system.",      "trusted.SGI_ACL", "security.capability",
                                           "security.evm", "security.ima",    "trusted.overlay.",
                                           "user.overlay."};
    for (size_t i = 0; i < PRG_COUNT_OF(left_out); i++)
        if (strncmp(name, left_out[i], strlen(left_out[i])) == 0)
            return false;
    return true;
}

static void copy_attributes(copier *self)
{
    char *names = self->space->names;
    ssize_t bytes = ATTEMPT(self, listxattr(self->old_path, names, XATTR_LIST_MAX));
    if (bytes < 0 && !was_absent())
        self->lost |= PRG_LOST_ATTRIBUTES;
    for (ssize_t at = 0; at < bytes; at += (ssize_t)strlen(names + at) + 1) {
        self->has_nfs_acl |= strcmp(names + at, NFS_ACL_ATTRIBUTE) == 0;
        if (should_be_copied(names + at) && !copy_attribute(self, names + at))
            self->lost |= PRG_LOST_ATTRIBUTES;
    }
}

/* Some file systems accept a change and ignore it, so only the status says what has been kept. */
static struct stat status_now(copier *self)
{
    struct stat now = {0};
    (void)ATTEMPT(self, fstat(self->file->fd, &now));
    return now;
}

/* Within a user namespace, as in a container, all ids from outside show as one. `map_path` lists
 * the ids within, which without a namespace are all 4294967295 of them. */
static bool is_known_id(uint32_t id, const char *map_path)
{
    char map[64];
    return id != OUTSIDER_ID || !prg_read_system_file(map_path, map, sizeof map) ||
           strstr(map, "4294967295");
}

static bool copy_group(copier *self)
{
    gid_t group = self->old->st_gid;
    if (!is_known_id(group, "/proc/self/gid_map"))
        return false;
    if (status_now(self).st_gid != group)
        (void)ATTEMPT(self, fchown(self->file->fd, SAME_OWNER, group));
    return status_now(self).st_gid == group;
}

static bool copy_owner(copier *self)
{
    int fd = self->file->fd;
    uid_t owner = self->old->st_uid;
    if (!is_known_id(owner, "/proc/self/uid_map"))
        return false;
    /* With CAP_CHOWN but not CAP_FOWNER we can give the file away, but then neither set its mode
     * nor link it. In that case take it back. */
    uid_t writer = status_now(self).st_uid;
    if (writer != owner && ATTEMPT(self, fchown(fd, owner, SAME_GROUP)) == 0 &&
        ATTEMPT(self, fchmod(fd, PRG_PRIVATE_MODE)) != 0)
        (void)ATTEMPT(self, fchown(fd, writer, SAME_GROUP));
    return status_now(self).st_uid == owner;
}

/* Returns false if it cannot be done, which leaves the file private. */
static bool copy_mode_and_acl(copier *self)
{
    int fd = self->file->fd;
    prg_acl *acl = &self->space->acl;
    ssize_t bytes =
        ATTEMPT(self, getxattr(self->old_path, PRG_ACL_ATTRIBUTE, acl, offsetof(prg_acl, bytes)));
    if (bytes >= 0)
        acl->bytes = (size_t)bytes;
    else if (was_absent())
        prg_acl_from_mode(acl, self->old->st_mode);
    else
        return false;
    if (self->lost & PRG_LOST_OWNER)
        prg_acl_narrow_for_new_owner(acl, self->old->st_uid);
    if (self->lost & PRG_LOST_GROUP)
        prg_acl_narrow_for_new_group(acl);

    /* Setting a list sets the mode too. Setting only a mode would unmask any list that the
     * directory has handed down, so that is removed first. */
    if (bytes >= 0)
        (void)ATTEMPT(self, fsetxattr(fd, PRG_ACL_ATTRIBUTE, acl, acl->bytes, 0));
    else if (ATTEMPT(self, fremovexattr(fd, PRG_ACL_ATTRIBUTE)) == 0 || was_absent())
        (void)ATTEMPT(self, fchmod(fd, prg_acl_mode(acl)));
    return (status_now(self).st_mode & 0777) == prg_acl_mode(acl);
}

/* NFS has lists of its own kind. We cannot narrow those, so a file that changes hands has only its
 * mode. */
static bool copy_nfs_acl(copier *self)
{
    return !self->has_nfs_acl || (self->lost & (PRG_LOST_OWNER | PRG_LOST_GROUP)) ||
           copy_attribute(self, NFS_ACL_ATTRIBUTE);
}

prg_status prg_copy_permissions(const char *old_path, const struct stat *old, const prg_file *file,
                                prg_attribute_space *space, unsigned *lost, prg_error *err)
{
    copier self = {.old_path = old_path, .old = old, .file = file, .space = space};
    /* The file is private until it has its owner and group, since a mode means nothing without
     * them. That mode also lets us write its attributes. */
    (void)ATTEMPT(&self, fchmod(file->fd, PRG_PRIVATE_MODE));
    copy_attributes(&self);
    if (self.error == 0 && !copy_group(&self))
        self.lost |= PRG_LOST_GROUP;
    if (self.error == 0 && !copy_owner(&self))
        self.lost |= PRG_LOST_OWNER;
    if (self.error == 0 && !(copy_mode_and_acl(&self) && copy_nfs_acl(&self)))
        self.lost |= PRG_LOST_MODE;

    *lost = self.lost;
    if (self.error != 0)
        return prg_fail_errno(err, self.error, "cannot keep the permissions of %s", file->name);
    return PRG_OK;
}

void prg_tell_loss(const prg_file *file, unsigned lost)
{
    static const char *const words[] = {"owner", "group", "permissions", "extended attributes"};
    if (lost == 0)
        return;
    char list[64];
    char *end = list;
    for (size_t bit = 0; bit < PRG_COUNT_OF(words); bit++) {
        if (!(lost >> bit & 1))
            continue;
        bool last = lost >> bit == 1;
        end = stpcpy(stpcpy(end, end == list ? "" : last ? " and " : ", "), words[bit]);
    }
    char message[sizeof((prg_error *)NULL)->message];
    (void)snprintf(message, sizeof message,
                   "%s could not keep its %s, so its readers may be locked out; to keep all, write "
                   "it as its owner and a member of its group, or as root",
                   file->name, list);
    file->io->on_notice(file->io->notice_context, message);
}

#include "base/io/acl.h"

#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>

#define ALL_RIGHTS 7

static size_t count_entries(const prg_acl *acl)
{
    return prg_excess(acl->bytes, sizeof acl->version) / sizeof(prg_acl_entry);
}

/* The rights that all entries with this tag have in common; `absent` if there is no such entry. */
static uint16_t rights_of(const prg_acl *acl, uint16_t tag, uint16_t absent)
{
    uint16_t common = ALL_RIGHTS;
    bool found = false;
    for (size_t e = 0; e < count_entries(acl); e++) {
        if (acl->entries[e].tag == tag) {
            common &= acl->entries[e].rights;
            found = true;
        }
    }
    return found ? common : absent;
}

static void limit(prg_acl *acl, uint16_t tag, uint16_t most)
{
    for (size_t e = 0; e < count_entries(acl); e++)
        if (acl->entries[e].tag == tag)
            acl->entries[e].rights &= most;
}

void prg_acl_from_mode(prg_acl *acl, mode_t mode)
{
    const prg_acl_entry entries[] = {{.tag = ACL_USER_OBJ, .rights = mode >> 6 & ALL_RIGHTS},
                                     {.tag = ACL_GROUP_OBJ, .rights = mode >> 3 & ALL_RIGHTS},
                                     {.tag = ACL_OTHER, .rights = mode & ALL_RIGHTS}};
    acl->version = POSIX_ACL_XATTR_VERSION;
    memcpy(acl->entries, entries, sizeof entries);
    acl->bytes = sizeof acl->version + sizeof entries;
}

mode_t prg_acl_mode(const prg_acl *acl)
{
    mode_t owner = rights_of(acl, ACL_USER_OBJ, 0);
    mode_t group = rights_of(acl, ACL_MASK, rights_of(acl, ACL_GROUP_OBJ, 0));
    return owner << 6 | group << 3 | rights_of(acl, ACL_OTHER, 0);
}

/* The old owner will match an entry of that name, or of any group, or count among the others.
 * Narrowing the mask would not do: Linux ignores a list whose mask is empty, denials and all. */
void prg_acl_narrow_for_new_owner(prg_acl *acl, uid_t old_owner)
{
    uint16_t had = rights_of(acl, ACL_USER_OBJ, 0);
    for (size_t e = 0; e < count_entries(acl); e++)
        if (acl->entries[e].tag == ACL_USER && acl->entries[e].id == old_owner)
            acl->entries[e].rights &= had;
    limit(acl, ACL_GROUP_OBJ, had);
    limit(acl, ACL_GROUP, had);
    limit(acl, ACL_OTHER, had);
}

void prg_acl_narrow_for_new_group(prg_acl *acl)
{
    uint16_t old_group = rights_of(acl, ACL_GROUP_OBJ, 0) & rights_of(acl, ACL_MASK, ALL_RIGHTS);
    /* The new group's members were among the others, or in any of the named groups. */
    limit(acl, ACL_GROUP_OBJ, rights_of(acl, ACL_OTHER, 0) & rights_of(acl, ACL_GROUP, ALL_RIGHTS));
    /* The old group's members will be among the others. */
    limit(acl, ACL_OTHER, old_group);
}

/* The judge of who may do what is the kernel, asked as each of a few users in turn. */
#include "base/io/staged_file.h"
#include "cli/fixtures.h"
#include "support/inject.h"

#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

#define ACL "system.posix_acl_access"

enum { WRITER = 1001, OWNER, NAMED, STRANGER, USERS_END };
enum { WRITERS = 2001, READERS, NAMED_GROUP, NO_GROUP };
enum { GROUP_SETS = 8, PEOPLE = (USERS_END - OWNER) * GROUP_SETS };

static void set_up(void)
{
    enter_scratch();
    write_text("out", "old");
}

TestSuite(permissions, .init = set_up, .fini = leave_scratch);

static void require_root(void)
{
    if (geteuid() != 0 || chown("out", OWNER, READERS) != 0)
        cr_skip_test("only root can act as other users");
    cr_assert_eq(chmod(".", 0777), 0);
}

typedef struct {
    uid_t user;
    gid_t group;
    unsigned more_groups; /* a bit each for WRITERS, READERS and NAMED_GROUP */
} person;

static const person root = {0};
static const person outsider = {WRITER, WRITERS, 0};
static const person colleague = {WRITER, WRITERS, 2};

/* By system calls, which affect only this thread; the C library would stop every thread. */
static void become(person who)
{
    gid_t groups[3];
    size_t count = 0;
    for (unsigned g = 0; g < 3; g++)
        if (who.more_groups >> g & 1)
            groups[count++] = WRITERS + g;
    if (syscall(SYS_setresuid, -1, 0, -1) != 0 || syscall(SYS_setgroups, count, groups) != 0 ||
        syscall(SYS_setresgid, -1, who.group, -1) != 0 ||
        syscall(SYS_setresuid, -1, who.user, -1) != 0)
        cr_assert_fail("cannot become user %u", who.user);
}

/* For everyone but the writer, a bit for each combination of rights that is granted. */
typedef struct {
    uint8_t granted[PEOPLE];
} survey;

static survey survey_of(const char *path)
{
    survey found = {0};
    for (unsigned p = 0; p < PEOPLE; p++) {
        become((person){OWNER + p / GROUP_SETS, NO_GROUP, p % GROUP_SETS});
        for (int rights = 1; rights < 8; rights++)
            found.granted[p] |= (faccessat(AT_FDCWD, path, rights, AT_EACCESS) == 0) << rights;
    }
    become(root);
    return found;
}

static bool anyone_gains(survey before, survey after)
{
    bool gains = false;
    for (unsigned p = 0; p < PEOPLE; p++)
        gains |= (after.granted[p] & ~before.granted[p]) != 0;
    return gains;
}

/* `rights` has an octal digit for each entry below. The first named user is `named`. */
static void set_acl(const char *path, const char *attribute, uid_t named, unsigned rights)
{
    struct {
        uint32_t version;
        struct {
            uint16_t tag, rights;
            uint32_t id;
        } entries[7];
    } acl = {2,
             {{ACL_USER_OBJ, 0, 0},
              {ACL_USER, 0, named},
              {ACL_USER, 0, NAMED},
              {ACL_GROUP_OBJ, 0, 0},
              {ACL_GROUP, 0, NAMED_GROUP},
              {ACL_MASK, 0, 0},
              {ACL_OTHER, 0, 0}}};
    for (unsigned e = 0; e < 7; e++)
        acl.entries[e].rights = rights >> 3 * (6 - e) & 7;
    if (setxattr(path, attribute, &acl, sizeof acl, 0) != 0)
        cr_skip_test("this file system lacks ACLs");
}

static void set_attribute(const char *name, const char *value)
{
    if (setxattr("out", name, value, strlen(value), 0) != 0)
        cr_skip_test("this file system lacks the attribute %s", name);
}

static const char *attribute(const char *name)
{
    char *value = test_alloc(100);
    return getxattr("out", name, value, 99) < 0 ? "none" : value;
}

static const char *ownership(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        cr_assert_fail("there is no %s", path);
    return test_format("%u:%u %o", status.st_uid, status.st_gid, status.st_mode & 07777);
}

static prg_status replace(prg_job *job)
{
    prg_staged_file *staged;
    PRG_TRY(prg_staged_file_open(&job->io, "out", &staged, &err));
    return prg_staged_file_commit(staged, &err);
}

/* Returns the notices. */
static const char *replace_as(prg_job *job, person who)
{
    size_t before = strlen(test_notices());
    become(who);
    prg_status status = replace(job);
    become(root);
    cr_assert_eq(status, PRG_OK, "%s", err.message);
    return test_notices() + before;
}

typedef struct {
    person writer;
    survey before;
    const char *last_seen;
    bool exposed;
} watch;

/* Gives the new file a name from the start, and surveys it after each change. */
static bool watch_hidden_file(void *context, prg_fault fault)
{
    watch *self = context;
    glob_t hidden;
    if (fault == PRG_FAULT_PERMISSIONS && glob(".prgraph-staged-*", 0, NULL, &hidden) == 0) {
        const char *now = ownership(hidden.gl_pathv[0]);
        if (!self->last_seen || strcmp(now, self->last_seen) != 0) {
            self->exposed |= anyone_gains(self->before, survey_of(hidden.gl_pathv[0]));
            become(self->writer);
        }
        self->last_seen = now;
        globfree(&hidden);
    }
    return fault == PRG_FAULT_NO_TMPFILE;
}

Test(permissions, root_keeps_all_and_no_writer_lets_anyone_gain_even_for_a_moment)
{
    require_root();
    set_acl(".", "system.posix_acl_default", OWNER, 07777777);
    const person writers[] = {root, outsider, colleague, {OWNER, WRITERS, 0}};
    prg_job *job = test_job(32, 1);
    for (uint64_t seed = 0; seed < seed_count(400); seed++) {
        uint64_t random = seed;
        cr_assert_eq(chown("out", OWNER, READERS), 0);
        (void)removexattr("out", ACL);
        /* An owner can take any right at will, so the private mode is no gain for it. */
        watch seen = {.writer = writers[seed % 4]};
        unsigned least = seen.writer.user == WRITER ? 0 : 6;
        if (seed / 4 % 2)
            set_acl("out", ACL, seed / 8 % 2 ? OWNER : WRITER,
                    random_below(&random, 1 << 21) | least << 18);
        else
            cr_assert_eq(chmod("out", random_below(&random, 01000) | least << 6), 0);
        seen.before = survey_of("out");
        job->interrupts.inject_fault = watch_hidden_file;
        job->interrupts.fault_context = &seen;

        const char *notices = replace_as(job, seen.writer);
        survey after = survey_of("out");
        cr_assert(seen.last_seen && !seen.exposed && !anyone_gains(seen.before, after), "seed %zu",
                  (size_t)seed);
        if (seen.writer.user == root.user)
            cr_assert(!notices[0] && !anyone_gains(after, seen.before), "seed %zu", (size_t)seed);
        else
            ASSERT_CONTAINS(notices, "out could not keep its ");
    }
    end_job(job);
}

Test(permissions, no_more_is_taken_away_than_must_be_and_the_user_is_told)
{
    const struct {
        person writer;
        mode_t mode;
        const char *outcome;
        const char *lost;
    } cases[] = {{root, 06640, "1002:2002 640", NULL},
                 {{OWNER, WRITERS, 2}, 0440, "1002:2002 440", NULL},
                 {{OWNER, WRITERS, 0}, 0640, "1002:2001 600", "group"},
                 {colleague, 0660, "1001:2002 660", "owner"},
                 {outsider, 0664, "1001:2001 644", "owner and group"},
                 {outsider, 0604, "1001:2001 600", "owner and group"}};
    require_root();
    prg_job *job = test_job(32, 1);
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        cr_assert(chown("out", OWNER, READERS) == 0 && chmod("out", cases[c].mode) == 0);
        const char *notices = replace_as(job, cases[c].writer);
        cr_assert_str_eq(ownership("out"), cases[c].outcome, "case %zu", c);
        cr_assert_eq(count_lines(notices), cases[c].lost != NULL, "%s", notices);
        if (cases[c].lost)
            ASSERT_CONTAINS(notices, test_format("out could not keep its %s, so", cases[c].lost));
    }
    end_job(job);
}

Test(permissions, a_default_acl_applies_to_a_new_file_but_not_to_a_replacement)
{
    set_acl(".", "system.posix_acl_default", OWNER, 06666660);
    prg_job *job = test_job(32, 1);
    ASSERT_OK(replace(job));
    cr_assert_lt(getxattr("out", ACL, NULL, 0), 0);
    cr_assert_eq(unlink("out"), 0);
    ASSERT_OK(replace(job));
    cr_assert_gt(getxattr("out", ACL, NULL, 0), 0);
    end_job(job);
}

Test(permissions, attributes_are_kept_even_on_a_read_only_file_or_else_missed_aloud)
{
    require_root();
    set_attribute("user.origin", "nightly");
    set_attribute("user.empty", "");
    prg_job *job = test_job(32, 1);
    cr_assert_eq(chmod("out", 0440), 0);
    cr_assert_str_empty(replace_as(job, (person){OWNER, READERS, 0}));
    cr_assert_str_eq(attribute("user.origin"), "nightly");
    cr_assert_str_empty(attribute("user.empty"));

    ASSERT_CONTAINS(replace_as(job, outsider), "its owner, group and extended attributes, so");
    end_job(job);
}

Test(permissions, a_change_during_the_work_counts_and_a_removal_does_not)
{
    prg_job *job = test_job(32, 1);
    prg_staged_file *staged;
    ASSERT_OK(prg_staged_file_open(&job->io, "out", &staged, &err));
    cr_assert_eq(chmod("out", 0460), 0);
    ASSERT_OK(prg_staged_file_commit(staged, &err));
    ASSERT_CONTAINS(ownership("out"), " 460");

    ASSERT_OK(prg_staged_file_open(&job->io, "out", &staged, &err));
    cr_assert_eq(unlink("out"), 0);
    ASSERT_OK(prg_staged_file_commit(staged, &err));
    ASSERT_CONTAINS(ownership("out"), " 460");
    end_job(job);
}

Test(permissions, a_fault_in_any_call_leaves_the_old_file)
{
    require_root();
    set_attribute("user.origin", "nightly");
    set_acl("out", ACL, OWNER, 06644440);
    prg_job *job = test_job(32, 1);
    for (unsigned nth = 0;; nth++) {
        const injection *faults = inject(job, FAULT(NO_TMPFILE), FAULT(PERMISSIONS), nth);
        prg_status status = replace(job);
        cr_assert_str_eq(list_directory("."), "out");
        cr_assert_eq(status, has_fired(faults) ? PRG_ERR_IO : PRG_OK, "fault %u", nth);
        if (status == PRG_OK)
            break;
        ASSERT_CONTAINS(err.message, "cannot keep the permissions of out: Input/output error");
        cr_assert_str_eq(read_file("out", NULL), "old");
    }
    end_job(job);
}

Test(permissions, every_output_of_the_programs_keeps_its_owner)
{
    require_root();
    run_ok("touch g.prg r.json p.html; chown 1002:2002 *; chmod 640 *");
    make_pair();
    run_ok("prgraph-run g.prg -o out --report r.json --html p.html");
    cr_assert_str_eq(run_ok("stat -c '%%u:%%g %%a' g.prg out r.json p.html | uniq"),
                     "1002:2002 640\n");
}

Test(permissions, a_process_with_only_some_privileges_finishes_and_tells)
{
    require_root();
    make_pair();
    if (run_command("setpriv --bounding-set -fowner true").status != 0)
        cr_skip_test("capabilities cannot be dropped here");
    cr_assert_eq(chmod("out", 0640), 0);
    ASSERT_EXITS(
        run_command("setpriv --bounding-set -fowner,-dac_override prgraph-run g.prg -o out"), 0,
        "prgraph-run: out could not keep its owner, so");
    cr_assert_str_eq(ownership("out"), "0:2002 640");
}

/* As in a container, where the users of the host have no numbers. */
Test(permissions, an_acl_that_cannot_be_written_leaves_the_file_private)
{
    require_root();
    make_pair();
    set_acl("out", ACL, OWNER, 06404444);
    if (run_command("unshare --map-root-user true").status != 0)
        cr_skip_test("no user namespace can be made here");
    ASSERT_EXITS(run_command("unshare --map-root-user prgraph-run g.prg -o out"), 0,
                 "out could not keep its owner, group and permissions, so");
    cr_assert_str_eq(ownership("out"), "0:0 600");
}

Test(permissions, an_owner_from_outside_a_container_is_not_taken_for_its_user_nobody)
{
    require_root();
    make_pair();
    cr_assert_eq(chmod("out", 0640), 0);
    const char *as_nobody = "unshare --map-user 65534 --map-group 65534";
    if (run_command("%s true", as_nobody).status != 0)
        cr_skip_test("no user namespace can be made here");
    ASSERT_EXITS(run_command("%s prgraph-run g.prg -o out", as_nobody), 0,
                 "out could not keep its owner and group, so");
    cr_assert_str_eq(ownership("out"), "0:0 600");
}

Test(permissions, a_loss_is_told_for_a_report_and_a_page_too)
{
    require_root();
    make_pair();
    run_ok("touch page; chown 1002 page");
    if (run_command("setpriv --bounding-set -chown true").status != 0)
        cr_skip_test("capabilities cannot be dropped here");
    command_result result =
        run_command("setpriv --bounding-set -chown prgraph-run g.prg --report out --html page");
    ASSERT_EXITS(result, 0, "out could not keep its owner and group, so");
    ASSERT_CONTAINS(result.err, "page could not keep its owner, so");
}

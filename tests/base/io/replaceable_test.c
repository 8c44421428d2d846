/* Each refusal must come at the start: the conversions here are given input that is no graph, and
 * would fail for that if they got so far. */
#include "base/io/staged_file.h"
#include "cli/fixtures.h"

#include <sys/stat.h>
#include <unistd.h>

/* A file that is left immutable could not be removed. */
static void unlock_and_leave_scratch(void)
{
    (void)run_command("chattr -i -a immutable frozen log growing");
    leave_scratch();
}

TestSuite(replaceable, .init = enter_scratch, .fini = unlock_and_leave_scratch);

#define CONVERT_TO "prgraph-convert -q --format mtx <(echo nonsense) -o "
#define IN_PRIVATE "unshare --map-root-user --mount bash -c "

Test(replaceable, a_mounted_file_is_refused_but_a_mounted_directory_will_do)
{
    make_pair();
    run_ok("mkdir host volume; touch mounted volume/prgraph.checkpoint; ln -s mounted link");
    if (run_command(IN_PRIVATE "'mount --bind host volume'").status != 0)
        cr_skip_test("no mount namespace can be made here");

    assert_refused(IN_PRIVATE "'mount --bind old mounted && " CONVERT_TO "mounted'", 1,
                   "cannot write mounted: it is a mount point, which cannot be replaced; mount its "
                   "directory instead, or write elsewhere");
    assert_refused(IN_PRIVATE "'mount --bind old mounted && prgraph-run g.prg --report link'", 1,
                   "cannot write link: it is a mount point");
    assert_refused(IN_PRIVATE "'mount --bind old volume/prgraph.checkpoint &&"
                              " prgraph-run -q g.prg --checkpoint volume'",
                   1, "cannot write volume/prgraph.checkpoint: it is a mount point");

    run_ok(IN_PRIVATE "'mount --bind host volume && touch volume/out &&"
                      " prgraph-run g.prg -o volume/out'");
    cr_assert_eq(count_lines(read_file("host/out", NULL)), 2);
}

Test(replaceable, what_chattr_has_locked_is_refused)
{
    run_ok("mkdir frozen growing; touch immutable log");
    if (run_command("chattr +i immutable frozen && chattr +a log growing").status != 0)
        cr_skip_test("chattr is not allowed here");
    assert_refused(CONVERT_TO "immutable", 1, "cannot write immutable: it is immutable");
    assert_refused(CONVERT_TO "log", 1, "cannot write log: it is append-only");
    assert_refused(CONVERT_TO "frozen/new", 1, "its directory is immutable");
    assert_refused(CONVERT_TO "growing/new", 1, "its directory is append-only");
    cr_assert_str_empty(list_directory("growing"));
}

static prg_status replace_as(uid_t user, const char *path)
{
    prg_job *job = test_job(32, 1);
    prg_staged_file *staged;
    cr_assert_eq(seteuid(user), 0);
    prg_status status = prg_staged_file_open(&job->io, path, &staged, &err);
    bool committed = status == PRG_OK && prg_staged_file_commit(staged, &err) == PRG_OK;
    cr_assert_eq(seteuid(0), 0);
    cr_assert(status != PRG_OK || committed, "refused only at the end: %s", err.message);
    end_job(job);
    return status;
}

Test(replaceable, a_sticky_directory_admits_the_two_owners_and_root)
{
    enum { FILE_OWNER = 1001, DIRECTORY_OWNER, STRANGER };
    write_text("out", "old");
    if (geteuid() != 0 || chown("out", FILE_OWNER, 0) != 0)
        cr_skip_test("only root can act as other users");
    cr_assert(chmod("out", 0666) == 0 && chown(".", DIRECTORY_OWNER, 0) == 0 &&
              chmod(".", 01777) == 0);
    ASSERT_FAILS(replace_as(STRANGER, "out"), PRG_ERR_IO,
                 "cannot write out: it is another user's, in a sticky directory");
    cr_assert_str_eq(read_file("out", NULL), "old");
    ASSERT_OK(replace_as(STRANGER, "new"));
    ASSERT_OK(replace_as(0, "out"));
    cr_assert_eq(chown("out", FILE_OWNER, 0), 0);
    ASSERT_OK(replace_as(FILE_OWNER, "out"));
    ASSERT_OK(replace_as(DIRECTORY_OWNER, "out"));
}

Test(replaceable, a_path_that_leaves_no_room_for_the_hidden_name_is_refused)
{
    char *path = "out";
    while (strlen(path) < PATH_MAX - 8)
        path = test_format("./%s", path);
    prg_job *job = test_job(32, 1);
    prg_staged_file *staged;
    cr_assert_eq(prg_staged_file_open(&job->io, path, &staged, &err), PRG_ERR_IO);
    end_job(job);
}

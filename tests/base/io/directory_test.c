#include "base/io/directory.h"
#include "support/inject.h"

SCRATCH_SUITE(directory);

Test(directory, one_that_exists_will_do_but_a_file_will_not)
{
    prg_job *job = test_job(32, 1);
    ASSERT_OK(prg_make_directory(&job->io, "made/", &err));
    ASSERT_OK(prg_make_directory(&job->io, "made", &err));
    write_text("plain", "");
    ASSERT_FAILS(prg_make_directory(&job->io, "plain", &err), PRG_ERR_IO,
                 "cannot use the directory plain: Not a directory");
    ASSERT_FAILS(prg_make_directory(&job->io, "absent/made", &err), PRG_ERR_IO,
                 "cannot create the directory absent/made: No such file or directory");
    cr_assert_str_eq(list_directory("."), "made plain");
    end_job(job);
}

Test(directory, a_missing_file_is_told_from_a_missing_destination)
{
    prg_job *job = test_job(32, 1);
    bool found = true;
    ASSERT_OK(prg_move_file(&job->io, "one", "other", &found, &err));
    cr_assert_not(found);
    write_text("one", "");
    ASSERT_FAILS(prg_move_file(&job->io, "one", "absent/other", &found, &err), PRG_ERR_IO,
                 "cannot rename one to absent/other: No such file or directory");
    ASSERT_OK(prg_move_file(&job->io, "one", "other", &found, &err));
    cr_assert(found);

    ASSERT_OK(prg_remove_file(&job->io, "one", &found, &err));
    cr_assert_not(found);
    ASSERT_OK(prg_remove_file(&job->io, "other", &found, &err));
    cr_assert(found);
    cr_assert_str_empty(list_directory("."));
    end_job(job);
}

static prg_status make_move_and_remove(const prg_io *io)
{
    bool found;
    PRG_TRY(prg_make_directory(io, "made", &err));
    write_text("made/one", "");
    PRG_TRY(prg_move_file(io, "made/one", "made/other", &found, &err));
    return prg_remove_file(io, "made/other", &found, &err);
}

Test(directory, each_change_and_the_sync_after_it_can_fail)
{
    static const char *const messages[] = {
        "cannot create the directory made", "cannot sync the directory made/..:",
        "cannot rename made/one",           "cannot sync the directory made:",
        "cannot remove made/other",         "cannot sync the directory made:"};
    const unsigned kinds =
        FAULT(MAKE_DIRECTORY) | FAULT(RENAME) | FAULT(REMOVE) | FAULT(SYNC_DIRECTORY);
    prg_job *job = test_job(32, 1);
    for (unsigned nth = 0; nth < PRG_COUNT_OF(messages); nth++) {
        inject(job, 0, kinds, nth);
        ASSERT_FAILS(make_move_and_remove(&job->io), PRG_ERR_IO, messages[nth]);
    }
    inject(job, 0, kinds, PRG_COUNT_OF(messages));
    ASSERT_OK(make_move_and_remove(&job->io));
    end_job(job);
}

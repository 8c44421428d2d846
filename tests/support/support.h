/* What every test may use. Criterion runs each test in a process of its own. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "job/job.h"

#include <criterion/criterion.h>
#include <prgraph/prgraph.h>

/* For the calls below: ASSERT_OK(prg_something(job, &err)). */
extern prg_error err;

#define ASSERT_OK(call) cr_assert_eq((call), PRG_OK, "%s: %s", #call, err.message)
#define ASSERT_CONTAINS(text, part) assert_contains(text, part, __FILE__, __LINE__)
#define ASSERT_FAILS(call, expected_status, message_part)                                          \
    do {                                                                                           \
        err.message[0] = '\0';                                                                     \
        prg_status status_ = (call);                                                               \
        cr_assert_eq(status_, expected_status, "%s gave %d: %s", #call, status_, err.message);     \
        ASSERT_CONTAINS(err.message, message_part);                                                \
    } while (0)

void assert_contains(const char *text, const char *part, const char *file, int line);

/* Memory that lasts until the test ends. */
void *test_alloc(size_t bytes);
char *test_format(const char *format, ...) PRG_PRINTF(1);

/* A suite's .init and .fini: the test runs in an empty directory, which is removed afterwards. */
void enter_scratch(void);
void leave_scratch(void);
#define SCRATCH_SUITE(name) TestSuite(name, .init = enter_scratch, .fini = leave_scratch)

void write_bytes(const char *path, const void *data, size_t bytes);
void write_text(const char *path, const char *text);
/* With a terminator added; `bytes` may be NULL. */
char *read_file(const char *path, size_t *bytes);
bool files_equal(const char *path, const char *other_path);
/* The names in a directory, hidden ones too: sorted, with spaces between. */
char *list_directory(const char *path);

/* For a test of peak memory, or one that sanitizers would slow to minutes. */
void skip_if_sanitized(void);

/* A file under PRGRAPH_TEST_DATA. Without that variable the test is skipped. */
char *public_data(const char *relative_path);

/* A job that collects its notices. */
prg_job *test_job(unsigned memory_mib, unsigned threads);
prg_job *test_team_job(unsigned memory_mib, unsigned threads, const prg_team *team);
/* The notices of this test's jobs so far, a line each. */
const char *test_notices(void);
/* Destroys the job, and fails if any of its memory or extents are still in use. */
void end_job(prg_job *job);

/* How many seeds a property test tries: `usual`, a third of that under a sanitizer, or as many as
 * PRGRAPH_TEST_SEEDS says. */
uint64_t seed_count(uint64_t usual);

/* SplitMix64. */
uint64_t random_bits(uint64_t *state);
uint64_t random_below(uint64_t *state, uint64_t limit);

#endif

#include "support/support.h"
#include "job/team.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

prg_error err;

static char *scratch;
static const char *notices = "";

/* Chained from a global, so that the leak checker sees it as in use. */
static struct allocation {
    _Alignas(16) struct allocation *next;
} * allocations;

void *test_alloc(size_t bytes)
{
    struct allocation *allocation = calloc(1, sizeof *allocation + bytes);
    if (!allocation)
        abort();
    allocation->next = allocations;
    allocations = allocation;
    return allocation + 1;
}

char *test_format(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    size_t bytes = (size_t)vsnprintf(NULL, 0, format, args) + 1;
    va_end(args);
    char *text = test_alloc(bytes);
    va_start(args, format);
    (void)vsnprintf(text, bytes, format, args);
    va_end(args);
    return text;
}

void assert_contains(const char *text, const char *part, const char *file, int line)
{
    cr_assert(strstr(text, part), "%s:%d: no \"%s\" in: %s", file, line, part, text);
}

void enter_scratch(void)
{
    const char *base = getenv("TMPDIR");
    scratch = test_format("%s/prgraph-test-XXXXXX", base ? base : "/tmp");
    cr_assert(mkdtemp(scratch) && chdir(scratch) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void leave_scratch(void)
{
    (void)nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void write_bytes(const char *path, const void *data, size_t bytes)
{
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, bytes, file) != bytes || fclose(file) != 0)
        cr_assert_fail("cannot write %s", path);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

char *read_file(const char *path, size_t *bytes)
{
    FILE *file = fopen(path, "rb");
    cr_assert(file && fseek(file, 0, SEEK_END) == 0, "cannot read %s", path);
    size_t size = (size_t)ftell(file);
    char *data = test_alloc(size + 1);
    rewind(file);
    cr_assert(fread(data, 1, size, file) == size && fclose(file) == 0);
    if (bytes)
        *bytes = size;
    return data;
}

bool files_equal(const char *path, const char *other_path)
{
    size_t bytes;
    size_t other_bytes;
    const char *data = read_file(path, &bytes);
    const char *other = read_file(other_path, &other_bytes);
    return prg_compare_bytes(data, bytes, other, other_bytes) == 0;
}

char *list_directory(const char *path)
{
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, alphasort);
    cr_assert_geq(count, 0);
    char *names = "";
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            names = test_format("%s%s%s", names, names[0] ? " " : "", name);
        free(entries[i]);
    }
    free(entries);
    return names;
}

char *public_data(const char *relative_path)
{
    const char *root = getenv("PRGRAPH_TEST_DATA");
    if (!root || !root[0])
        cr_skip_test("PRGRAPH_TEST_DATA is not set");
    return test_format("%s/%s", root, relative_path);
}

static void collect_notice(void *user, const char *message)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* for the jobs of a team */
    (void)user;
    pthread_mutex_lock(&lock);
    notices = test_format("%s%s\n", notices, message);
    pthread_mutex_unlock(&lock);
}

prg_job *test_job(unsigned memory_mib, unsigned threads)
{
    return test_team_job(memory_mib, threads, NULL);
}

prg_job *test_team_job(unsigned memory_mib, unsigned threads, const prg_team *team)
{
    prg_job_options options = {.size = sizeof options,
                               .memory_bytes = memory_mib * PRG_MIB,
                               .threads = threads,
                               .on_notice = collect_notice,
                               .team = team};
    prg_job *job;
    ASSERT_OK(prg_job_create(&options, &job, &err));
    return job;
}

const char *test_notices(void)
{
    return notices;
}

void end_job(prg_job *job)
{
    for (unsigned f = 0; f < PRG_SPILL_FILES; f++)
        if (job->spill.file_extents[f] != 0)
            cr_assert_fail("an extent on disk was not released");
    prg_team_leave(job);
    prg_spill_close(&job->spill);
    job->spill.directory = NULL;
    uint64_t used_bytes = job->budget.used_bytes;
    cr_assert_eq(used_bytes, 0, "%zu bytes were not given back", (size_t)used_bytes);
    cr_assert_eq(job->budget.held_back_bytes, job->budget.allowance_bytes,
                 "a share was not closed");
    prg_job_destroy(job);
}

#ifdef PRG_SANITIZED
static const bool sanitized = true;
#else
static const bool sanitized = false;
#endif

void skip_if_sanitized(void)
{
    if (sanitized)
        cr_skip_test("sanitizers take memory and time of their own");
}

uint64_t seed_count(uint64_t usual)
{
    const char *wanted = getenv("PRGRAPH_TEST_SEEDS");
    return wanted ? strtoull(wanted, NULL, 10) : usual / (sanitized ? 3 : 1);
}

uint64_t random_bits(uint64_t *state)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
}

uint64_t random_below(uint64_t *state, uint64_t limit)
{
    return random_bits(state) % limit;
}

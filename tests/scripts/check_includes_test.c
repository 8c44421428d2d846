/* The check of includes, on small trees of its own. */
#include "support/programs.h"

SCRATCH_SUITE(includes);

/* `includes` is words of the form FILE:HEADER, both named from src. */
static command_result check(const char *includes)
{
    return run_command("rm -rf src; for pair in %s; do file=src/${pair%%:*} header=${pair#*:}; "
                       "mkdir -p $(dirname $file src/$header); touch src/$header; "
                       "echo \"#include \\\"$header\\\"\" >>$file; done; "
                       "'" SOURCE_DIR "/tools/check_includes.sh' $(find src -type f) >&2",
                       includes);
}

Test(includes, may_point_down_and_to_a_header_of_the_same_name)
{
    ASSERT_EXITS(check("sort/a.c:sort/a.h sort/a.c:sort/b.h sort/a.h:base/c.h sort/b.h:base/c.h "
                       "rank/d.c:lookup/node_weights.h"),
                 0, "");
}

Test(includes, must_not_reach_a_module_above_or_beside)
{
    ASSERT_EXITS(check("base/a.c:job/b.h"), 1, "src/base/a.c:1: job/b.h belongs to job");
    ASSERT_EXITS(check("rank/a.c:lookup/matcher.h"), 1, "lookup/matcher.h belongs to lookup");
    ASSERT_EXITS(check("base/a.c:base/../job/b.h"), 1, "without ..");
}

Test(includes, must_not_form_a_circle_of_any_length)
{
    ASSERT_EXITS(check("base/a.h:base/b.h base/b.h:base/a.h"), 1, "in a circle");
    command_result result = check("base/a.c:base/b.h base/b.c:base/io/c.h base/io/c.c:base/a.h");
    ASSERT_EXITS(result, 1, "in a circle");
    ASSERT_CONTAINS(result.err, "src/base/io/c\n");
}

/* The commands and links in the documentation. */
#include "input/wiki/dumps.h"
#include "support/programs.h"

SCRATCH_SUITE(docs);

#define RUN_COMMANDS "/usr/bin/python3 -I -S '" SOURCE_DIR "/tests/docs/run_commands.py' "

/* Small files under the names that the documentation uses. */
static void make_inputs(void)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'Jazz',0),(2,0,'Blues',0)");
    write_table("linktarget", TARGET_COLUMNS, "(1,0,'Blues')");
    write_table("pagelinks", LINK_BY_ID_COLUMNS, "(1,0,1)");
    write_table("redirect", REDIRECT_COLUMNS, "");
    write_table("page_props", "pp_page pp_propname pp_value", "(1,'wikibase_item','Q8341')");
    write_text("edges.csv", "source,target\na,b\nb,c\n");
    run_ok(
        "set -e; mkdir inputs graph; printf '%%%% asym unweighted\\n1 2\\n' > graph/out.graph;"
        "for f in *.sql; do gzip < $f > inputs/enwiki-latest-$f.gz; done;"
        "tar -cjf inputs/graph.tar.bz2 graph;"
        "/usr/bin/python3 -m zipfile -c inputs/graph.zip edges.csv; cd inputs;"
        "printf 'from,to,seats\\nOSL,LHR,180\\nLHR,JFK,300\\n' > flights.csv;"
        "gzip < '" SOURCE_DIR "/docs/example.tsv' > links.tsv.gz;"
        "prgraph-convert links.tsv.gz -o web.prg; prgraph-run web.prg -o ranks.tsv;"
        "prgraph-convert enwiki-* -o wiki.prg; cp web.prg a.prg;"
        "for w in en de fr; do cp wiki.prg ${w}wiki.prg; done; mkdir edges vertices;"
        "echo 0 1 | tee edges/part-0 added.tsv removed.tsv; echo 0 com.example > vertices/part-0");
}

Test(docs, the_commands_that_are_shown_work)
{
    make_inputs();
    const char *ran = run_ok(RUN_COMMANDS "'" SOURCE_DIR "' inputs");
    const char *const samples[] = {"README.md: prgraph-run enwiki.prg", "docs/input.md: unzip ",
                                   "docs/man/prgraph-info.1.scd: prgraph-info ",
                                   "prgraph-run --help: prgraph-run wiki.prg"};
    for (size_t s = 0; s < PRG_COUNT_OF(samples); s++)
        ASSERT_CONTAINS(ran, samples[s]);
}

Test(docs, a_wrong_or_unknown_command_is_found_out)
{
    run_ok("mkdir inputs");
    write_text("README.md", "Try:\n\n    prgraph-run \\\n        --tpo 3\n    touch started\n");
    command_result result = run_command(RUN_COMMANDS ". inputs");
    ASSERT_EXITS(result, 1, "--tpo 3\ngave 2: prgraph-run: unknown option");
    ASSERT_CONTAINS(result.err, "README.md: touch started\nis not in tests/docs/not_run.txt");
    cr_assert_str_empty(run_ok("find . -name started"));
}

Test(docs, links_lead_to_files_and_headings)
{
    const char *broken =
        run_ok("cd '" SOURCE_DIR "'; grep -oP '\\]\\(\\K(?!https?:)[^)]+' README.md docs/*.md |"
               "while IFS=':#' read -r page file heading; do"
               "  target=$(dirname $page)/${file:-${page##*/}};"
               "  test -e $target && { test -z \"$heading\" || sed -n 's/^#\\+ //p' $target |"
               "    tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\\n-' | grep -x -- $heading >&2; } ||"
               "    echo $page: $file $heading;"
               "done");
    cr_assert_str_empty(broken, "%s", broken);
}

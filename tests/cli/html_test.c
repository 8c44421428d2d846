/* --html. The page is read by Python's parser, and by Chromium where there is one. */
#include "cli/fixtures.h"

SCRATCH_SUITE(html);

/* What tests/cli/read_page.py makes of p.html. It fails unless the page is well formed and inert.
 */
static char *page(void)
{
    return run_ok("/usr/bin/python3 -I -S -X utf8 " SOURCE_DIR "/tests/cli/read_page.py p.html");
}

Test(html, gives_the_verdict_the_best_nodes_and_three_plots)
{
    make_pair();
    run_ok("prgraph-run g.prg --damping 0.5 --tolerance 1e-9 --html p.html");
    const char *text = page();
    ASSERT_CONTAINS(text, "|Converged|The scores are within ");
    ASSERT_CONTAINS(text, "The order is proven for 2 places.|Nodes|2|Edges|1|");
    ASSERT_CONTAINS(text, "|Top 2|#|Name|Score|1|b|0.6000|2|a|0.4000|Error bound after each pass|");
    ASSERT_CONTAINS(text, "|Nodes by score|");
    ASSERT_CONTAINS(text, "|1 node from 0.4 to 0.404|1 node from 0.594 to 0.6|Time by phase|");
    cr_assert_null(strstr(text, "movers"));
}

Test(html, tells_each_way_of_ending)
{
    make_graph("1 2\n2 3\n1 3\n", "");
    const struct {
        const char *arguments;
        int status;
        const char *text;
    } cases[] = {
        {"g.prg --max-passes 1", 4, "|Not converged|Exit status 4: the error bound is still"},
        {"g.prg --iterations 2", 0, "|Finished|"},
        {"g.prg --stop top --top 1", 0, "|Top order proven|"},
        {"g.prg --damping 0", 0, "|~1|1|0.3333|~2|2|0.3333|~3|3|0.3333|~ The order is not proven"},
        {"g.prg --seed 3", 0, "|score (not shown: 2 nodes at 0)|"},
        {"g.prg --scale nodes", 0, "in L1 distance before scaling."},
        {"g.prg --top 0", 0, "|Top 3|"},
        {"g.prg -o /dev/full", 1, "|Failed|Exit status 1: cannot write /dev/full"},
        {"g.prg --memory 1M", 1, "|Failed|Exit status 1: the memory budget is too small"},
        {"'<none>'", 1, "|PageRank of|<none>|"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        ASSERT_EXITS(run_command("rm -f p.html; prgraph-run %s --html p.html", cases[i].arguments),
                     cases[i].status, "");
        ASSERT_CONTAINS(page(), cases[i].text);
    }
}

Test(html, shows_the_warnings_of_the_conversion)
{
    make_graph("# Nodes: 2 Edges: 7\n1 2\n", "");
    run_ok("prgraph-run g.prg --html p.html");
    ASSERT_CONTAINS(page(), "|Warnings from the conversion|in.txt: a comment speaks of 7 edges");
}

Test(html, is_not_green_for_a_graph_without_edges)
{
    make_graph("1 1\n2 2\n", "--self-loops drop");
    ASSERT_EXITS(run_command("prgraph-run g.prg --html p.html"), 0, "the graph has no edges");
    ASSERT_CONTAINS(read_file("p.html", NULL), "--tone:var(--bad)\"><h2>No edges</h2>");
}

Test(html, does_not_call_it_no_change_when_the_error_hides_all)
{
    make_pair();
    write_text("s", "a\t9\nb\t1\n");
    run_ok("prgraph-run g.prg --start s --iterations 1 --html p.html");
    ASSERT_CONTAINS(page(), "|The runs are too inexact to tell|");
}

Test(html, is_an_output_like_the_others)
{
    make_pair();
    assert_refused("prgraph-run g.prg --html g.prg", 2, "both an input and an output");
    assert_refused("prgraph-run g.prg --html old --start old", 2, "both an input and an output");
    assert_refused("prgraph-run g.prg --html old -o old", 2, "named for two outputs");
    assert_refused("prgraph-run g.prg --html none/p.html", 1, "cannot create none/p.html");
    ASSERT_EXITS(run_command("prgraph-run g.prg --html /dev/full --report r.json"), 1, "No space");
    cr_assert_str_eq(json_query("r.json", "r['exit_status'], '/dev/full' in r['error']"), "1 True");
}

Test(html, lists_the_movers_whatever_the_scale_of_the_start)
{
    /* All five score 0.2, and the median node had 20. */
    make_graph("a b\nb c\nc d\nd e\ne a\n", "--header no");
    write_text("s", "a\t16\nb\t20\nc\t20\nd\t30\ngone\t500\n");
    run_ok("prgraph-run g.prg --start s --tolerance 1e-12 --html p.html");
    const char *text = page();
    ASSERT_CONTAINS(text, "|Went up|Place|Change|a|5 \u2192\u00A0=1|+25.0%|"
                          "Went down|Place|Change|d|2 \u2192\u00A0=1|\u221233.3%|"
                          "New|Place|Score|e|=1|0.2000|Gone|Old place|Old score|gone|1|500.0|");
    ASSERT_CONTAINS(text,
                    "since|s|. The typical score changed by \u00D70.01000, which is taken out.");
    ASSERT_CONTAINS(text, "|s: has no score for 1 of the 5 nodes|");
}

Test(html, counts_the_movers_that_it_has_no_room_for)
{
    make_pair();
    run_ok("seq 1200 | sed 's/$/\t1/' | prgraph-run g.prg --start - --html p.html");
    const char *text = page();
    ASSERT_CONTAINS(text, "|Went down|Place|Change|None|New|Place|Score|b|1|");
    ASSERT_CONTAINS(text, "|Gone (10 of 1,200)|Old place|Old score|1|=1|1.000|");
}

static void make_awkward_page(void)
{
    char *long_name = test_alloc(4001);
    for (size_t at = 0; at < 4000; at += 2)
        (void)stpcpy(long_name + at, "\u00E9");
    make_graph(
        test_format("<script>alert(1)</script>\t'\"><img src=x>&amp;\na\1b\t%s\n", long_name),
        "--header no");
    write_text("<b>", "a\1b\t1\n<i>\t1\n");
    run_ok("prgraph-run g.prg --start '<b>' --html p.html");
}

Test(html, names_stay_text)
{
    make_awkward_page();
    const char *text = page();
    const char *const parts[] = {"|<script>alert(1)</script>|",
                                 "|'\"><img src=x>&amp;|",
                                 "|a\\x01b|",
                                 "\u00E9\u2026|",
                                 "|<b>|",
                                 "first is \"<i>\""};
    for (size_t i = 0; i < PRG_COUNT_OF(parts); i++)
        ASSERT_CONTAINS(text, parts[i]);
}

Test(html, no_name_passes_for_another)
{
    run_ok("printf 'a\\xC2\\x85b\\t\\xE2\\x80\\xAEgnp.exe\\xE2\\x81\\xA9\\xE2\\x82\\xAC\\n' |"
           " prgraph-convert - -o g.prg && prgraph-run g.prg --html p.html");
    const char *text = page();
    ASSERT_CONTAINS(text, "|a\\u0085b|");
    ASSERT_CONTAINS(text, "|\\u202Egnp.exe\\u2069\u20AC|");
}

Test(html, titles_link_to_their_wiki)
{
    const char *const wikis[][2] = {{"enwiki", "en.wikipedia.org"},
                                    {"zh_min_nanwiktionary", "zh-min-nan.wiktionary.org"},
                                    {"simplewiki", "simple.wikipedia.org"},
                                    {"commonswiki", "commons.wikimedia.org"},
                                    {"companywiki", NULL}};
    for (size_t i = 0; i < PRG_COUNT_OF(wikis); i++) {
        const char *dump = test_format("clickstream-%s-2024-05.tsv", wikis[i][0]);
        write_text(dump, "AC/DC\tWho's_\"\u00C9\"?\tlink\t10\n");
        run_ok("prgraph-convert %s -o g.prg && prgraph-run g.prg --html p.html", dump);
        const char *text = page();
        ASSERT_CONTAINS(text, "|Dump of 2024-05. ");
        if (wikis[i][1])
            ASSERT_CONTAINS(text,
                            test_format("|https://%s/wiki/Who%%27s_%%22%%C3%%89%%22%%3F|Who's "
                                        "\"\u00C9\"?|",
                                        wikis[i][1]));
        else
            cr_assert_null(strstr(text, "https:"));
    }
}

Test(html, shows_labels_and_links_only_to_the_web)
{
    write_text("labels.tsv", "name\tlabel\turl\n"
                             "a\t<img src=x>\tjavascript:alert(1)\n"
                             "b_c\tBee\x1B\thttps://example.org/\"><script>\n");
    write_text("old.tsv", "a\t0.9\nb_c\t0.1\ngone\t0.1\n");
    make_graph("a b_c\n", "--labels labels.tsv");
    run_ok("prgraph-run g.prg --damping 0.5 --tolerance 1e-9 --start old.tsv --html p.html");
    const char *text = page();
    ASSERT_CONTAINS(
        text, "|1|https://example.org/\"><script>|b_c|Bee\\x1B|0.6000|2|a|<img src=x>|0.4000|");
    ASSERT_CONTAINS(text, "|Went up|Place|Change|https://example.org/\"><script>|b_c|Bee\\x1B|");
    ASSERT_CONTAINS(text, "|Old score|gone|=2|");
    cr_assert_null(strstr(text, "javascript"));
}

/* A page of the test's own holds it in frames of three widths, and measures them. */
Test(html, fits_narrow_and_wide_windows_in_chromium)
{
    skip_if_sanitized();
    if (run_command("command -v chromium").status != 0)
        cr_skip_test("chromium is not installed");
    make_awkward_page();
    write_text("frames.html",
               "<iframe src=p.html width=320></iframe><iframe src=p.html width=700></iframe>"
               "<iframe src=p.html width=1300></iframe><script>onload = () => {"
               "document.body.textContent = [0, 1, 2].map(i => frames[i].document).map(d => ["
               "d.documentElement.scrollWidth <= d.documentElement.clientWidth,"
               "d.querySelectorAll('script, img').length,"
               "[...d.querySelectorAll('svg')].filter(s => s.getBBox().height > 20).length,"
               "new Set([...d.querySelectorAll('figure')].map(f => f.offsetLeft)).size"
               "]).join(' ')}</script>");
    ASSERT_CONTAINS(
        run_ok("HOME=$PWD timeout 120 chromium --headless --disable-gpu --disable-quic"
               " --no-first-run --disable-background-networking --disable-component-update"
               " --disable-sync --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile"
               " $( ((EUID)) || echo --no-sandbox) --allow-file-access-from-files"
               " --dump-dom \"file://$PWD/frames.html\""),
        "true,0,3,1 true,0,3,2 true,0,3,3");
}

/* The report's movers. tests/output/select/compare_test.c has how they are chosen. */
#include "cli/fixtures.h"

SCRATCH_SUITE(report_movers);

static char *names_in(const char *list)
{
    return json_query("r.json", test_format("*[m['name'] for m in r['movers']['%s']]", list));
}

Test(report_movers, have_their_scores_and_places)
{
    /* All five score 0.2 now. */
    make_graph("a b\nb c\nc d\nd e\ne a\n", "--header no");
    write_text("s", "a\t10\nb\t20\nc\t20\nd\t40\ngone\t1\ngone\t20\n");
    run_ok("prgraph-run g.prg --start s --tolerance 1e-12 --report r.json");
    cr_assert_str_eq(
        json_query("r.json",
                   "json.loads(json.dumps(r['movers']), parse_float=lambda t: round(float(t), 6))"),
        "{'up': [{'name': 'a', 'score': 0.2, 'place': 1, 'ties': 4, 'earlier_score': 10, "
        "'earlier_place': 5, 'earlier_ties': 0, 'factor': 2.0}], "
        "'down': [{'name': 'd', 'score': 0.2, 'place': 1, 'ties': 4, 'earlier_score': 40, "
        "'earlier_place': 1, 'earlier_ties': 0, 'factor': 0.5}], "
        "'came': [{'name': 'e', 'score': 0.2, 'place': 1, 'ties': 4}], "
        "'went': [{'name': 'gone', 'earlier_score': 20, 'earlier_place': 2, 'earlier_ties': 2}], "
        "'up_count': 1, 'down_count': 1, 'came_count': 1, 'went_count': 1, 'drift': 0.01, "
        "'noise': 1e-06}");
    run_ok("prgraph-run g.prg --report r.json");
    cr_assert_str_eq(json_query("r.json", "'movers' in r"), "False");
}

Test(report_movers, came_and_went_though_the_start_matches_nothing)
{
    make_graph("1 2\n", "");
    run_ok(
        "printf 'x\\t1\\n3\\t2\\nx\\t3\\n-4\\t0\\n' | prgraph-run g.prg --start - --report r.json");
    cr_assert_str_eq(names_in("came"), "2 1");
    cr_assert_str_eq(names_in("went"), "x 3 -4");
    cr_assert_str_eq(json_query("r.json", "[r['movers'][k] for k in ('up', 'down', 'drift')]"),
                     "[[], [], None]");
}

Test(report_movers, names_are_whole_and_exact)
{
    make_pair();
    write_text("s",
               test_format("[{\"name\": \"%0*d\", \"score\": 9}, {\"name_hex\": \"61FF\", "
                           "\"score\": 8}, {\"name_hex\": \"EDA080\", \"score\": 7},"
                           "{\"name_hex\": \"C080\", \"score\": 6}, {\"name_hex\": \"E282\", "
                           "\"score\": 5}, {\"name\": \"\\t\\\"\u00E9\U0001F600\", \"score\": 4}]",
                           PRG_MAX_NAME_BYTES, 0));
    run_ok("prgraph-run g.prg --start s --report r.json");
    cr_assert_str_eq(json_query("r.json", "r['movers']['went'][0]['name'] == '0' * 16384, "
                                          "*[m.get('name_hex') or m['name'].encode().hex() "
                                          "for m in r['movers']['went'][1:]]"),
                     "True 61FF EDA080 C080 E282 0922c3a9f09f9880");
}

static void rank_edited(const char *links, const char *edit)
{
    run_ok("grep -v '^#' '%s' | %s | prgraph-convert - -o g.prg &&"
           " prgraph-run g.prg --start old.tsv --report r.json",
           links, edit);
}

Test(report_movers, of_wikispeedia_are_the_pages_that_were_edited)
{
    const char *links = public_data("wikispeedia/links.tsv");
    const char *counts = "*[r['movers'][k + '_count'] for k in ('up', 'down', 'came', 'went')]";
    run_ok("prgraph-convert '%s' -o g.prg && prgraph-run g.prg -o old.tsv", links);
    rank_edited(links, "cat");
    cr_assert_str_eq(json_query("r.json", counts), "0 0 0 0");

    /* A ring of 1,148 new pages takes a fifth of all jumps. */
    rank_edited(links, "(cat; seq 1148 | awk '{print \"n\" $1 \"\\tn\" $1 % 1148 + 1}')");
    cr_assert_str_eq(json_query("r.json", counts), "0 0 1148 0");
    cr_assert_str_eq(json_query("r.json", "round(r['movers']['drift'], 3)"), "0.8");

    rank_edited(links, "grep -vP '(^|\\t)United_States(\\t|$)'");
    cr_assert_str_eq(
        json_query("r.json", "*[r['movers']['went'][0][k] for k in ('name', 'earlier_place')]"),
        "United_States 1");

    rank_edited(links, "awk 'NF {print; if (!seen[$1]++) print $1 \"\\tZebra\"}'");
    cr_assert_str_eq(json_query("r.json", "*[r['movers']['up'][0][k] for k in ('name', 'place')]"),
                     "Zebra 1");
}

Test(report_movers, stay_within_the_budget_however_many_went)
{
    skip_if_sanitized();
    make_pair();
    run_ok("seq 700000 | awk '{print \"a_rather_long_name_\" $1 \"\\t\" $1}' > s");
    command_result result =
        run_command("ulimit -n 32; prgraph-run g.prg --start s --memory 20M --report r.json");
    ASSERT_EXITS(result, 0, "spilled");
    cr_assert_leq(result.peak_rss_bytes, 20 * PRG_MIB);
    cr_assert_str_eq(json_query("r.json", "r['movers']['went_count'], "
                                          "*r['movers']['went'][9].values()"),
                     "700000 a_rather_long_name_699991 699991 10 0");
}

Test(report_movers, are_the_same_under_mpi)
{
    require_mpi();
    write_random_edges("in.txt", "n", 140000, 200000);
    run_ok(
        "(head -n 190000 in.txt; seq 20 | sed 's/.*/gone&\\tn&/') | prgraph-convert - -o g.prg &&"
        " prgraph-run g.prg -o s && prgraph-convert in.txt -o g.prg &&"
        " prgraph-run g.prg --start s --report alone.json &&" MPIRUN
        "-n 2 prgraph-run-mpi g.prg --start s --report r.json");
    cr_assert_str_eq(json_query("r.json", "r['movers'] == json.load(open('alone.json'))['movers'],"
                                          "*[len(r['movers'][k]) for k in ('up', 'went')]"),
                     "True 10 10");
}

#include "run/page.h"

#include "common/cost.h"
#include "common/units.h"
#include "run/page_tables.h"
#include "run/plots.h"

#include <string.h>
#include <time.h>

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\""
    " content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    ":root{color-scheme:light dark;--page:#f5f6f8;--card:#fff;--ink:#1c2128;--faint:#616a75;\n"
    " --rule:#e1e4e9;--accent:#2563b8;--good:#187a3e;--warning:#946200;--bad:#be2a2a}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#12151a;--card:#1b1f26;--ink:#e4e8ee;\n"
    " --faint:#98a2af;--rule:#303640;--accent:#74aaf5;--good:#58c580;--warning:#e2b144;\n"
    " --bad:#f58080}}\n"
    "*{box-sizing:border-box;margin:0}\n"
    "body{background:var(--page);color:var(--ink);font:15px/1.45 system-ui,sans-serif;\n"
    " max-width:1160px;margin:auto;padding:clamp(10px,3vw,28px);overflow-wrap:anywhere}\n"
    "body,.row{display:grid;gap:14px}\n"
    ".row{grid-template-columns:repeat(auto-fit,minmax(min(var(--least),100%),1fr))}\n"
    ".row:empty{display:none}\n"
    "#plots{--least:300px}#movers .row{--least:400px;gap:18px 40px;align-items:start}\n"
    "section,figure{background:var(--card);border:1px solid var(--rule);border-radius:8px;\n"
    " padding:14px 16px}\n"
    "h1{font-size:24px;line-height:1.25}\n"
    "h2,figcaption{font-size:16px;font-weight:600;margin-bottom:6px}\n"
    "#verdict{border-left:5px solid var(--tone)}#verdict h2{color:var(--tone);font-size:20px}\n"
    "#warnings{border-left:5px solid var(--warning)}#warnings h2{color:var(--warning)}\n"
    "dl{display:grid;grid-template-columns:repeat(auto-fill,minmax(125px,1fr));gap:10px 14px;\n"
    " margin-top:14px;padding-top:12px;border-top:1px solid var(--rule)}\n"
    "dt,th,.note,footer{font-size:13px;font-weight:400}dd{font-size:18px;font-weight:600}\n"
    "dt,th,.note,footer,.faint,.place{color:var(--faint)}.note{margin-top:10px}\n"
    "ul{padding-left:18px}a{color:var(--accent);text-decoration:none}\n"
    "a:hover{text-decoration:underline}\n"
    "table{width:100%;border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "td,th{padding:4px 0 4px 12px;text-align:right;white-space:nowrap}\n"
    "tr>:first-child{padding-left:0}tbody td{border-top:1px solid var(--rule)}\n"
    ".name{width:100%;text-align:left;white-space:normal}\n"
    ".label{margin-left:6px;font-weight:600}\n"
    ".bar,#movers th:last-child{min-width:clamp(44px,10vw,96px)}\n"
    ".bar div{height:8px;border-radius:2px;background:var(--accent)}\n"
    "#movers th.name{font-weight:600;color:var(--ink)}\n"
    "@media(max-width:480px){#movers table{font-size:13px}\n"
    " .places{white-space:normal;overflow-wrap:normal}}\n"
    ".up{color:var(--good)}.down{color:var(--bad)}\n"
    "svg{display:block;width:100%;max-width:440px;overflow:visible;fill:var(--accent)}\n"
    "text{font-size:12px;fill:var(--faint)}\n"
    ".grid{stroke:var(--rule)}.axis{stroke:var(--faint)}\n"
    ".goal{stroke:var(--good);stroke-width:1.5;stroke-dasharray:5 4}\n"
    ".curve{fill:none;stroke:var(--accent);stroke-width:2;stroke-linejoin:round}\n"
    "#dotted{marker:url(#dot)}\n"
    "</style>\n";

typedef struct {
    const char *title;
    const char *tone;
} verdict;

static verdict verdict_of(const page_facts *facts, int exit_status)
{
    if (exit_status == EXIT_UNCONVERGED)
        return (verdict){"Not converged", "warning"};
    if (exit_status > EXIT_SIGNAL)
        return (verdict){"Interrupted", "warning"};
    if (exit_status != EXIT_DONE)
        return (verdict){"Failed", "bad"};
    if (facts->results->graph.edges == 0)
        return (verdict){"No edges", "bad"};
    if (facts->options->rank.iterations)
        return (verdict){"Finished", "good"};
    return (verdict){facts->results->rank.converged ? "Converged" : "Top order proven", "good"};
}

static void write_heading(html_writer *html, const page_facts *facts, verdict outcome)
{
    const run_results *results = facts->results;
    const char *path = facts->options->graph_path;
    const char *slash = strrchr(path, '/');
    const char *subject = results->wiki[0] ? results->wiki : slash ? slash + 1 : path;
    html_markup(html, "<title>%s: ", outcome.title);
    html_text(html, subject);
    html_literal(html, "</title></head>\n<body><header><h1>PageRank of <bdi>");
    html_text(html, subject);
    html_literal(html, "</bdi></h1>\n<p class=\"faint\">");
    if (results->date[0]) {
        html_literal(html, "Dump of ");
        html_text(html, results->date);
        html_literal(html, ". ");
    }
    time_t now = time(NULL);
    struct tm local;
    char when[64];
    if (localtime_r(&now, &local) && strftime(when, sizeof when, "%F at %R %Z", &local) > 0) {
        html_literal(html, "Run ended ");
        html_text(html, when);
        html_literal(html, ".");
    }
    html_literal(html, "</p></header>\n");
}

static void write_figure(html_writer *html, const char *label, phrase value)
{
    html_markup(html, "<div><dt>%s</dt><dd>%s</dd></div>\n", label, value.text);
}

static void write_figures(html_writer *html, const program *self, const run_results *results)
{
    html_literal(html, "<dl>\n");
    if (results->graph.nodes > 0) {
        write_figure(html, "Nodes", count_text(results->graph.nodes));
        write_figure(html, "Edges", count_text(results->graph.edges));
    }
    if (self->timeline.passes > 0) {
        write_figure(html, "Passes", count_text(self->timeline.passes));
        write_figure(html, "Error bound", bound_text(self->timeline.error_bound));
    }
    write_figure(html, "Time", duration_text(wall_seconds() - self->began));
    write_figure(html, "Peak memory", size_text((double)self->cost.peak_rss_bytes));
    if (self->cost.spilled_bytes > 0)
        write_figure(html, "Spilled to disk", size_text((double)self->cost.spilled_bytes));
    html_literal(html, "</dl>");
}

static void write_outcome(html_writer *html, const program *self, const page_facts *facts,
                          int exit_status)
{
    const run_results *results = facts->results;
    if (exit_status == EXIT_DONE) {
        html_markup(html,
                    "<p>The scores are within %s of the true ranks, in L1 distance%s. "
                    "The order is proven for %s.",
                    bound_text(results->rank.error_bound).text,
                    facts->options->rank.scale_by_nodes ? " before scaling" : "",
                    counted(results->top_proven, "place", "places").text);
    } else {
        html_markup(html, "<p>Exit status %d: ", exit_status);
        html_text(html, self->error.message);
        html_literal(html, ".");
    }
    if (self->timeline.first_pass > 1)
        html_markup(html, " The run resumed from a checkpoint of pass %s.",
                    count_text(self->timeline.first_pass - 1).text);
    html_literal(html, "</p>\n");
}

static void write_messages(html_writer *html, const char *id, const char *title,
                           const message_list *list)
{
    if (list->count == 0)
        return;
    html_markup(html, "<section id=\"%s\"><h2>%s</h2><ul>\n", id, title);
    message_cursor cursor = {.list = list};
    for (const char *message; (message = messages_next(&cursor));) {
        html_literal(html, "<li>");
        html_text(html, message);
        html_literal(html, "</li>\n");
    }
    html_literal(html, "</ul></section>\n");
}

static void write_footer(html_writer *html, const program *self, char *const *argv)
{
    html_markup(html, "<footer><code>%s", self->name);
    for (char *const *word = argv + 1; *word; word++) {
        html_literal(html, " ");
        html_text(html, *word);
    }
    html_literal(html, "</code><br>prgraph " PRG_VERSION "</footer>\n</body></html>\n");
}

void write_run_page(html_writer *html, const program *self, const void *context, int exit_status)
{
    const page_facts *facts = context;
    const prg_rank_options *options = &facts->options->rank;
    verdict outcome = verdict_of(facts, exit_status);
    html_literal(html, head);
    write_heading(html, facts, outcome);

    html_markup(html, "<section id=\"verdict\" style=\"--tone:var(--%s)\"><h2>%s</h2>\n",
                outcome.tone, outcome.title);
    write_outcome(html, self, facts, exit_status);
    write_figures(html, self, facts->results);
    html_literal(html, "</section>\n");
    write_messages(html, "warnings", "Warnings from the conversion",
                   &facts->results->conversion_warnings);
    write_top_table(html, facts);
    write_mover_tables(html, facts);
    html_literal(html, "<div class=\"row\" id=\"plots\">");
    plot_convergence(html, &self->timeline, options->iterations ? 0 : options->tolerance);
    plot_distribution(html, &facts->histogram);
    plot_phases(html, &self->timeline);
    html_literal(html, "</div>\n");
    write_messages(html, "notices", "Notices", &self->notices);
    write_footer(html, self, facts->argv);
}

#include "run/page_tables.h"

#include "common/units.h"

#include <math.h>
#include <string.h>

/* <bdi> keeps a name that is written from right to left from reordering what is around it. */
static void write_name(html_writer *html, const page_facts *facts, page_row row)
{
    bool linked = facts->host.name[0] && !row.cut_short;
    html_literal(html, "<td class=\"name\"><bdi>");
    if (linked) {
        html_literal(html, "<a href=\"");
        write_wiki_address(html, &facts->host, row.name);
        html_literal(html, "\">");
        for (char *gap; (gap = strchr(row.name, '_'));)
            *gap = ' ';
    }
    html_text(html, row.name);
    html_markup(html, "%s</bdi></td>", linked ? "</a>" : row.cut_short ? "&hellip;" : "");
}

static void write_score(html_writer *html, double score)
{
    html_markup(html, "<td title=\"%.17g\">%#.4g</td>", score, score);
}

void write_top_table(html_writer *html, const page_facts *facts)
{
    if (facts->top_count == 0)
        return;
    uint64_t proven = facts->results->top_proven;
    html_markup(html,
                "<section id=\"top\"><h2>Top %zu</h2>\n<table><thead><tr><th>#</th>"
                "<th class=\"name\">Name</th><th>Score</th><td class=\"bar\"></td></tr></thead>\n",
                facts->top_count);
    for (size_t r = 0; r < facts->top_count; r++) {
        double score = facts->top[r].score;
        html_markup(html, "<tr><td class=\"place\">%s%zu</td>", r < proven ? "" : "~", r + 1);
        write_name(html, facts, facts->top[r]);
        write_score(html, score);
        html_markup(html, "<td class=\"bar\"><div style=\"width:%.1f%%\"></div></td></tr>\n",
                    score > 0 ? 100 * score / facts->top[0].score : 0);
    }
    html_literal(html, "</table>\n");
    if (proven < facts->top_count)
        html_literal(html, "<p class=\"note\">~ The order is not proven from here on: two scores "
                           "are tied, or closer than the error bound.</p>\n");
    html_literal(html, "</section>\n");
}

static void write_change(html_writer *html, const page_row *row, const char *class_name)
{
    double ratio = row->earlier_score > 0 ? row->score / row->earlier_score : INFINITY;
    double percent = 100 * fabs(ratio - 1);
    const char *sign = ratio > 1 ? "+" : "&minus;";
    html_markup(html, "<td class=\"%s\" title=\"from %.17g\">", class_name, row->earlier_score);
    if (isinf(ratio))
        html_literal(html, row->is_new ? "new" : "from 0");
    else if (ratio >= 10)
        html_markup(html, "&times;%.3g", ratio);
    else if (percent < 0.01)
        html_markup(html, "%s0.00%%", sign);
    else
        html_markup(html, "%s%.*f%%", sign, (percent < 100) + (percent < 10), percent);
    html_literal(html, "</td>");
}

/* Returns whether any change was within `noise`. */
static bool write_movers(html_writer *html, const page_facts *facts, const mover_list *list,
                         const char *direction, double noise)
{
    bool noisy = false;
    html_markup(html,
                "<table id=\"%s\"><thead><tr><th class=\"name\">Went %s</th><th>Score</th>"
                "<th>Change</th></tr></thead>\n",
                direction, direction);
    for (const page_row *row = list->rows; row < list->rows + list->count; row++) {
        noisy = !row->is_new && fabs(row->score - row->earlier_score) <= noise;
        html_literal(html, "<tr>");
        write_name(html, facts, *row);
        write_score(html, row->score);
        write_change(html, row, noisy ? "faint" : direction);
        html_literal(html, "</tr>\n");
    }
    if (list->count == 0)
        html_literal(html, "<tr><td class=\"name faint\" colspan=\"3\">None</td></tr>\n");
    html_literal(html, "</table>\n");
    return noisy;
}

void write_mover_tables(html_writer *html, const page_facts *facts)
{
    if (!facts->compared)
        return;
    const run_results *results = facts->results;
    const prg_rank_options *options = &facts->options->rank;
    /* A change within both runs' errors means nothing. Assume that the earlier had our tolerance.
     */
    double noise = (results->rank.error_bound + options->tolerance) *
                   (options->scale_by_nodes ? (double)results->graph.nodes : 1);

    html_literal(html, "<section id=\"movers\"><h2>Biggest movers</h2>\n");
    bool noisy = write_movers(html, facts, &facts->risers, "up", noise);
    noisy |= write_movers(html, facts, &facts->fallers, "down", noise);
    html_literal(html, "<p class=\"note\">By score gained or lost since <bdi>");
    html_text(html, facts->options->start_path);
    html_markup(html, "</bdi>: %s new, %s gone.%s</p></section>\n",
                counted(results->graph.nodes - results->start.matched, "node", "nodes").text,
                count_text(results->start.unknown).text,
                noisy ? " A change in grey is within the error of the two runs." : "");
}

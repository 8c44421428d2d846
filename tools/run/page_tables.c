#include "run/page_tables.h"

#include "common/units.h"

#include <math.h>

static void write_text(html_writer *html, const page_text *text)
{
    html_text(html, text->text);
    html_literal(html, text->cut_short ? "&hellip;" : "");
}

/* <bdi> keeps a name that is written from right to left from reordering what is around it. */
static void write_node(html_writer *html, const page_node *node)
{
    html_literal(html, "<td class=\"name\"><bdi>");
    if (node->url) {
        html_literal(html, "<a href=\"");
        html_text(html, node->url);
        html_literal(html, "\">");
    }
    write_text(html, &node->name);
    html_literal(html, node->url ? "</a></bdi>" : "</bdi>");
    if (node->label) {
        html_literal(html, " <bdi class=\"label\">");
        write_text(html, node->label);
        html_literal(html, "</bdi>");
    }
    html_literal(html, "</td>");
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
        write_node(html, &facts->top[r].node);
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

static void write_place(html_writer *html, uint64_t place, uint64_t ties)
{
    html_markup(html, "%s%s", ties > 0 ? "=" : "", count_text(place).text);
}

static void write_places(html_writer *html, const prg_change *change)
{
    html_literal(html, "<td class=\"places\">");
    if (change->earlier_place > 0)
        write_place(html, change->earlier_place, change->earlier_ties);
    if (change->earlier_place > 0 && change->place > 0)
        html_literal(html, " &rarr;&nbsp;");
    if (change->place > 0)
        write_place(html, change->place, change->ties);
    html_literal(html, "</td>");
}

static void write_factor(html_writer *html, const prg_change *change)
{
    double percent = 100 * fabs(change->factor - 1);
    bool up = change->kind == PRG_CHANGE_UP;
    html_markup(html, "<td class=\"%s\" title=\"from %.17g to %.17g\">", up ? "up" : "down",
                change->earlier_score, change->score);
    if (isinf(change->factor))
        html_literal(html, "from 0");
    else if (change->factor >= 10)
        html_markup(html, "&times;%.3g", change->factor);
    else
        html_markup(html, "%s%.*f%%", up ? "+" : "&minus;", percent < 99.95, percent);
    html_literal(html, "</td>");
}

static void write_movers(html_writer *html, const page_facts *facts, prg_change_kind kind,
                         uint64_t total)
{
    static const char *const headings[MOVER_LISTS][3] = {{"Went up", "Place", "Change"},
                                                         {"Went down", "Place", "Change"},
                                                         {"New", "Place", "Score"},
                                                         {"Gone", "Old place", "Old score"}};
    const mover_list *list = &facts->movers[kind];
    html_markup(html, "<table><thead><tr><th class=\"name\">%s", headings[kind][0]);
    if (total > list->count)
        html_markup(html, " (%zu of %s)", list->count, count_text(total).text);
    html_markup(html, "</th><th>%s</th><th>%s</th></tr></thead>\n", headings[kind][1],
                headings[kind][2]);
    for (const mover_row *row = list->rows; row < list->rows + list->count; row++) {
        html_literal(html, "<tr>");
        write_node(html, &row->node);
        write_places(html, &row->change);
        if (kind == PRG_CHANGE_CAME)
            write_score(html, row->change.score);
        else if (kind == PRG_CHANGE_WENT)
            write_score(html, row->change.earlier_score);
        else
            write_factor(html, &row->change);
        html_literal(html, "</tr>\n");
    }
    if (list->count == 0)
        html_markup(html, "<tr><td class=\"name faint\" colspan=\"3\">%s</td></tr>\n",
                    kind <= PRG_CHANGE_DOWN && facts->comparison.noise >= facts->histogram.highest
                        ? "The runs are too inexact to tell"
                        : "None");
    html_literal(html, "</table>\n");
}

static bool shows_ties(const page_facts *facts)
{
    for (const mover_list *list = facts->movers; list < facts->movers + MOVER_LISTS; list++)
        for (size_t r = 0; r < list->count; r++)
            if (list->rows[r].change.ties > 0 || list->rows[r].change.earlier_ties > 0)
                return true;
    return false;
}

static void explain_movers(html_writer *html, const page_facts *facts)
{
    const prg_compare_summary *summary = &facts->comparison;
    html_literal(html, "<p class=\"note\">By score gained or lost since <bdi>");
    html_text(html, facts->options->start_path);
    html_literal(html, "</bdi>.");
    if (isfinite(summary->drift))
        html_markup(html, " The typical score changed by &times;%#.4g, which is taken out.",
                    summary->drift);
    html_markup(html,
                " Changes under %g%% are left out, as are those within the two runs' error, "
                "%s.%s</p>",
                100 * summary->least_change, bound_text(summary->noise).text,
                shows_ties(facts) ? " Shared places are marked with =." : "");
}

void write_mover_tables(html_writer *html, const page_facts *facts)
{
    if (!facts->compared)
        return;
    html_literal(html, "<section id=\"movers\"><h2>Biggest movers</h2><div class=\"row\">\n");
    write_movers(html, facts, PRG_CHANGE_UP, facts->comparison.up);
    write_movers(html, facts, PRG_CHANGE_DOWN, facts->comparison.down);
    write_movers(html, facts, PRG_CHANGE_CAME, facts->comparison.came);
    write_movers(html, facts, PRG_CHANGE_WENT, facts->comparison.went);
    html_literal(html, "</div>\n");
    explain_movers(html, facts);
    html_literal(html, "</section>\n");
}

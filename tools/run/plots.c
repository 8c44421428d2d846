#include "run/plots.h"

#include "common/units.h"

#include <math.h>
#include <stdio.h>

/* In the units of the viewBox, which are about pixels. */
enum { WIDTH = 340, HEIGHT = 230, LEFT = 46, RIGHT = WIDTH - 18, TOP = 10, BOTTOM = HEIGHT - 40 };
enum { PHASE_ROW = 40, MOST_TICKS = 6, MOST_DOTS = 50 };

/* Values from `low` to `high` are drawn from `from` to `to`. On a logarithmic axis they are
 * exponents of ten. Ticks are at the multiples of `step`. */
typedef struct {
    double low;
    double high;
    double step;
    double from;
    double to;
} axis;

static axis axis_around(double least, double most, double from, double to)
{
    double low = floor(least);
    double high = fmax(ceil(most), low + 1);
    double step = 1;
    for (unsigned n = 0; (high - low) / step > MOST_TICKS; n++)
        step *= n % 3 == 1 ? 2.5 : 2; /* 1, 2, 5, 10, ... */
    return (axis){low, high, step, from, to};
}

static double place(axis along, double value)
{
    return along.from + (value - along.low) / (along.high - along.low) * (along.to - along.from);
}

static void begin_figure(html_writer *html, const char *title, size_t height)
{
    html_markup(html,
                "<figure><figcaption>%s</figcaption>\n"
                "<svg viewBox=\"0 0 %d %zu\" role=\"img\" aria-label=\"%s\">\n",
                title, WIDTH, height, title);
}

static void end_figure(html_writer *html)
{
    html_literal(html, "</svg></figure>\n");
}

static void write_tick(html_writer *html, double value, bool logarithmic)
{
    if (!logarithmic)
        html_literal(html, count_text((uint64_t)value).text);
    else if (value >= -2 && value <= 3)
        html_markup(html, "%g", pow(10, value));
    else
        html_markup(html, "1e%.0f", value);
    html_literal(html, "</text>\n");
}

static void draw_axes(html_writer *html, axis x, bool x_logarithmic, const char *x_label, axis y)
{
    for (long n = lround(ceil(y.low / y.step)); (double)n * y.step <= y.high; n++) {
        double at = place(y, (double)n * y.step);
        html_markup(html,
                    "<path class=\"grid\" d=\"M%d %.1fH%d\"/>"
                    "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">",
                    LEFT, at, RIGHT, LEFT - 6, at + 4);
        write_tick(html, (double)n * y.step, true);
    }
    for (long n = lround(ceil(x.low / x.step)); (double)n * x.step <= x.high; n++) {
        double at = place(x, (double)n * x.step);
        html_markup(html,
                    "<path class=\"axis\" d=\"M%.1f %dv4\"/>"
                    "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">",
                    at, BOTTOM, at, BOTTOM + 18);
        write_tick(html, (double)n * x.step, x_logarithmic);
    }
    html_markup(html,
                "<path class=\"axis\" d=\"M%d %dH%d\"/>"
                "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>\n",
                LEFT, BOTTOM, RIGHT, (LEFT + RIGHT) / 2, HEIGHT - 5, x_label);
}

static bool has_logarithm(double value)
{
    return value > 0 && isfinite(value);
}

static void draw_bounds(html_writer *html, const timeline *times, axis x, axis y)
{
    html_markup(html, "<polyline class=\"curve\"%s points=\"",
                times->pass_count <= MOST_DOTS ? " id=\"dotted\"" : "");
    for (size_t p = 0; p < times->pass_count; p++)
        if (has_logarithm(times->bounds[p]))
            html_markup(html, "%.1f,%.1f ", place(x, (double)(times->first_pass + p)),
                        place(y, log10(times->bounds[p])));
    html_literal(html,
                 "\"/>\n<marker id=\"dot\" overflow=\"visible\"><circle r=\"1.3\"/></marker>\n");
}

void plot_convergence(html_writer *html, const timeline *times, double tolerance)
{
    double least = INFINITY;
    double most = 0;
    for (size_t p = 0; p < times->pass_count; p++) {
        if (has_logarithm(times->bounds[p])) {
            least = fmin(least, times->bounds[p]);
            most = fmax(most, times->bounds[p]);
        }
    }
    if (most == 0)
        return;
    double goal = tolerance > 0 ? tolerance : least;
    double before_first = (double)times->first_pass - 1;
    axis x = axis_around(before_first, before_first + (double)times->pass_count, LEFT, RIGHT);
    axis y = axis_around(log10(fmin(least, goal)), log10(fmax(most, goal)), BOTTOM, TOP);

    begin_figure(html, "Error bound after each pass", HEIGHT);
    draw_axes(html, x, false, "pass", y);
    if (tolerance > 0) {
        double at = place(y, log10(tolerance));
        html_markup(html,
                    "<path class=\"goal\" d=\"M%d %.1fH%d\"/>"
                    "<text x=\"%d\" y=\"%.1f\">tolerance</text>\n",
                    LEFT, at, RIGHT, LEFT + 4, at < TOP + 16 ? at + 14 : at - 5);
    }
    draw_bounds(html, times, x, y);
    end_figure(html);
}

void plot_distribution(html_writer *html, const prg_histogram *histogram)
{
    if (histogram->highest == 0)
        return;
    double fullest = 0;
    for (size_t bin = 0; bin < PRG_HISTOGRAM_BINS; bin++)
        fullest = fmax(fullest, (double)histogram->counts[bin]);
    double low = log10(histogram->lowest);
    double bin_span = (log10(histogram->highest) - low) / PRG_HISTOGRAM_BINS;
    axis x = axis_around(low, log10(histogram->highest), LEFT, RIGHT);
    axis y = axis_around(0, log10(fullest), BOTTOM, TOP);
    y.low = -y.high / 12; /* so that a bin with one node still has a visible bar */

    begin_figure(html, "Nodes by score", HEIGHT);
    char label[2 * sizeof(phrase)] = "score";
    if (histogram->zeros > 0)
        (void)snprintf(label, sizeof label, "score (not shown: %s at 0)",
                       counted(histogram->zeros, "node", "nodes").text);
    draw_axes(html, x, true, label, y);
    double width = fmax(place(x, low + 0.85 * bin_span) - place(x, low), 2);
    for (size_t bin = 0; bin < PRG_HISTOGRAM_BINS; bin++) {
        uint64_t count = histogram->counts[bin];
        if (count == 0)
            continue;
        double from = low + (double)bin * bin_span;
        double top = place(y, log10((double)count));
        html_markup(html,
                    "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\">"
                    "<title>%s from %.3g to %.3g</title></rect>\n",
                    place(x, from), top, width, BOTTOM - top, counted(count, "node", "nodes").text,
                    pow(10, from), pow(10, from + bin_span));
    }
    end_figure(html);
}

void plot_phases(html_writer *html, const timeline *times)
{
    double longest = 0;
    for (size_t p = 0; p < times->phase_count; p++)
        longest = fmax(longest, times->phases[p].seconds);
    if (longest == 0)
        return;
    begin_figure(html, "Time by phase", times->phase_count * PHASE_ROW);
    for (size_t p = 0; p < times->phase_count; p++) {
        const phase_time *phase = &times->phases[p];
        size_t baseline = p * PHASE_ROW + 16;
        html_markup(html, "<text y=\"%zu\">%s</text><text x=\"%d\" y=\"%zu\" text-anchor=\"end\">",
                    baseline, phase->name, WIDTH, baseline);
        if (phase->seconds < 0.1)
            html_markup(html, "%.1f ms", 1000 * phase->seconds);
        else
            html_literal(html, duration_text(phase->seconds).text);
        html_markup(html, "</text><rect y=\"%zu\" width=\"%.1f\" height=\"12\" rx=\"2\"/>\n",
                    baseline + 6, fmax(WIDTH * phase->seconds / longest, 1));
    }
    end_figure(html);
}

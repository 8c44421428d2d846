/* plots.h: figures in inline SVG. They scale to any width, and take their colours from the page. */
#ifndef TOOLS_RUN_PLOTS_H
#define TOOLS_RUN_PLOTS_H

#include "common/html.h"
#include "common/timeline.h"

/* Each writes a <figure>, or nothing if it has nothing to show. A tolerance of 0 is not drawn. */
void plot_convergence(html_writer *html, const timeline *times, double tolerance);
void plot_distribution(html_writer *html, const prg_histogram *histogram);
void plot_phases(html_writer *html, const timeline *times);

#endif

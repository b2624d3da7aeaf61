/* Epson's commands for positions, margins, spacing and feeds. */
#ifndef FILTER_RAW_LAYOUT_H
#define FILTER_RAW_LAYOUT_H

#include "filter/raw/state.h"

command_handler run_tab, run_set_tabs, run_position, run_area, run_line_start, run_spacing,
    run_feed;

/* Motion units along the line as dots, and at right angles to it as half dots. */
unsigned dots_along(const struct epson *epson, unsigned units);

unsigned half_rows_down(const struct epson *epson, unsigned units);

/* Motion units across the paper, and along it, as dots. */
unsigned dots_across_paper(const struct epson *epson, unsigned units);

unsigned dots_along_paper(const struct epson *epson, unsigned units);

#endif

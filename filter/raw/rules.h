/* Epson's commands for lines and rectangles. */
#ifndef FILTER_RAW_RULES_H
#define FILTER_RAW_RULES_H

#include "filter/raw/state.h"

command_handler run_rule, run_vertical_rule, run_page_figure;

#endif

/* Epson's commands for bar codes of one row. */
#ifndef FILTER_RAW_BAR_CODES_H
#define FILTER_RAW_BAR_CODES_H

#include "filter/raw/state.h"

command_handler run_bar_style, run_bar_code;

#endif

/* Epson's commands for page mode. */
#ifndef FILTER_RAW_PAGE_MODE_H
#define FILTER_RAW_PAGE_MODE_H

#include "filter/raw/state.h"

command_handler run_page_mode, run_page_area, run_page_position;

/* Prints the page, if there is one, and leaves page mode. */
void end_page(struct epson *epson);

#endif

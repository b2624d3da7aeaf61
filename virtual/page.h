/* Page mode: its area, direction and position, and printing the page. */
#ifndef VIRTUAL_PAGE_H
#define VIRTUAL_PAGE_H

#include "virtual/state.h"

void page_init(struct page *page);
void page_free(struct page *page);
/* True if the page holds marks or a waiting line. */
bool page_has_content(const struct printer *printer);
/* Drops the page and returns to standard mode. Harmless there. */
void page_leave(struct printer *printer);
void page_print(struct printer *printer);
command_handler run_page_mode, run_standard_mode, run_page_area, run_page_direction,
    run_page_position, run_print_page, run_cancel;

#endif

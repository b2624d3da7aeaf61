/* The line that waits to be printed, and the commands that print it and feed. */
#ifndef VIRTUAL_LINE_H
#define VIRTUAL_LINE_H

#include "virtual/state.h"

/* Claims room at the line's position, and moves past it. Returns where that is in `dots`. */
struct box line_place(struct printer *printer, struct cell size, unsigned descent);
/* Prints what waits, if anything, and advances at least as far as that needs. */
void line_print(struct printer *printer, unsigned half_rows);
void line_feed(struct printer *printer, unsigned lines);
void line_discard(struct printer *printer);
/* In page mode: adds what waits to the page, and stays where it is. */
void line_put_on_page(struct printer *printer);
/* True if nothing waits; objects otherwise. */
bool line_check_empty(struct printer *printer);
/* The same for a setting that an Epson ignores in mid-line. */
bool line_allows_setting(struct printer *printer);
command_handler run_feed, run_reverse_feed, run_line_start;

#endif

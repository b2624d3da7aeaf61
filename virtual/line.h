/* The line that waits to be printed, and the commands that print it and feed. */
#ifndef VIRTUAL_LINE_H
#define VIRTUAL_LINE_H

#include "virtual/state.h"

/* Claims room at the line's position, and moves past it. Returns the left edge. */
unsigned line_place(struct printer *printer, unsigned width, unsigned height);
/* Prints what waits, if anything, and advances at least as far as that needs. */
void line_print(struct printer *printer, unsigned half_rows);
void line_feed(struct printer *printer, unsigned lines);
void line_discard(struct printer *printer);
/* Discards the line and selects the receipt. */
void line_abandon(struct printer *printer);
/* True if nothing waits; objects otherwise. */
bool line_check_empty(struct printer *printer);
command_handler run_feed, run_reverse_feed;

#endif

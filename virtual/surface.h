/* Where lines and pictures go: on the paper, or on the page that page mode gathers. */
#ifndef VIRTUAL_SURFACE_H
#define VIRTUAL_SURFACE_H

#include "virtual/state.h"

/* Lengths are in the dots of the waiting line: `x` along it, `y` down from its top. */

/* The `y` at which something begins that rises `ascent` above the baseline. */
long surface_top(const struct printer *printer, unsigned ascent);
/* True if `rows` more can be marked. */
bool surface_has_room(struct printer *printer, unsigned rows);
/* `ink` is not INK_NONE. */
void surface_mark(struct printer *printer, unsigned x, long y, enum ink ink);
void surface_advance(struct printer *printer, unsigned half_rows);
/* Tells of a line of text that was just marked, or keeps it until the page is printed. */
void surface_add_text(struct printer *printer, struct text_line line);
/* Tells of a line that is on the paper, and counts and journals it. Its box is in the station's
 * dots, from the top of the head. */
void paper_add_text(struct printer *printer, const struct text_line *line);

#endif

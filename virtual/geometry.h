/* Lengths on the station in use, or on the page, in its dots. */
#ifndef VIRTUAL_GEOMETRY_H
#define VIRTUAL_GEOMETRY_H

#include "virtual/state.h"

unsigned x_dpi(const struct printer *printer);
/* The vertical motion units to the inch, until 1D 50 sets them. */
unsigned default_y_units(const struct printer_setup *setup, bool receipt);
/* Motion units as a length along the line, and at right angles to it. */
unsigned horizontal_dots(struct printer *printer, unsigned units);
unsigned vertical_half_rows(struct printer *printer, unsigned units);
/* How many half rows make one row of the waiting line's dots. */
unsigned half_rows_per_dot(const struct printer *printer);
struct box page_area(const struct printer *printer);
/* True if the page's lines run along the paper. */
bool page_is_turned(const struct printer *printer);
/* The length of a line. */
unsigned area_width(struct printer *printer);
/* Where something this wide starts, by the margin and the alignment. */
unsigned aligned_start(struct printer *printer, unsigned width);
struct cell font_cell(const struct printer *printer, enum escpos_pitch pitch);

#endif

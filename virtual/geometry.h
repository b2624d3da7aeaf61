/* Lengths on the station in use, in its dots. */
#ifndef VIRTUAL_GEOMETRY_H
#define VIRTUAL_GEOMETRY_H

#include "virtual/state.h"

unsigned x_dpi(const struct printer *printer);
unsigned horizontal_dots(struct printer *printer, unsigned units);
unsigned vertical_half_rows(struct printer *printer, unsigned units);
unsigned area_width(struct printer *printer);
/* Where something this wide starts, by the margin and the alignment. */
unsigned aligned_start(struct printer *printer, unsigned width);
struct cell font_cell(const struct printer *printer, enum escpos_pitch pitch);

#endif

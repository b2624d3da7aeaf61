/* Finds the blank margins at the sides of a picture. Pixels are as for halftone.h.
 *
 * Where a side is white, all that is not white is kept. A picture with no white side, such as a
 * scanned sheet, is halftoned, and the columns that get dots are kept. */
#ifndef IMAGE_MARGINS_H
#define IMAGE_MARGINS_H

#include "image/scale_size.h"
#include "image/unpack.h"

struct margins;

/* NULL if out of memory. */
struct margins *margins_new(struct scale_size size, unsigned channels);

/* False once it is certain that there are no margins; the other rows are then not needed. */
bool margins_add_row(struct margins *margins, const uint8_t *row);

/* The columns between the margins; all of them if the picture is blank. Frees `margins`. */
struct pixel_span margins_finish(struct margins *margins);

#endif

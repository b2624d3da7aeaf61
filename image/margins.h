/* Finds the blank margins of a picture. Pixels are as for halftone.h.
 *
 * Where a side is white, every column that is not white is kept, and every row. A picture with no
 * white side, such as a scanned sheet, is halftoned, and the part that gets dots or has sharp edges
 * is kept. */
#ifndef IMAGE_MARGINS_H
#define IMAGE_MARGINS_H

#include <stdbool.h>
#include <stdint.h>

#include "image/area.h"
#include "image/scale_size.h"

struct margins;

/* NULL if out of memory. */
struct margins *margins_new(struct scale_size size, unsigned channels);

/* False once it is certain that there are no margins; the other rows are then not needed. */
bool margins_add_row(struct margins *margins, const uint8_t *row);

/* What lies within the margins; all of it if the picture is blank. Frees `margins`. */
struct area margins_finish(struct margins *margins);

#endif

/* Printing a whole picture at once: a raster image, a logo or a code. */
#ifndef VIRTUAL_PICTURE_H
#define VIRTUAL_PICTURE_H

#include "virtual/state.h"

/* True if a picture may be printed now; objects otherwise. */
bool picture_may_print(struct printer *printer);
/* Prints it where the paper stands, aligned, and advances past it. On a page, it moves along the
 * line instead. */
void picture_print(struct printer *printer, const struct bitmap *picture, unsigned x_scale,
                   unsigned y_scale);
/* The same for an image, which ought to fit the line. */
void picture_print_image(struct printer *printer, const struct bitmap *picture, unsigned x_scale,
                         unsigned y_scale);
/* How many dots of the line are left for a picture. */
unsigned picture_room(struct printer *printer);

#endif

/* Grey or RGB pixels to printer dots, one for one, a row at a time.
 * Pixels are `channels` bytes each (1 grey, 3 RGB), and 255 is white. */
#ifndef IMAGE_HALFTONE_H
#define IMAGE_HALFTONE_H

#include "image/dot_row.h"
#include "image/halftone_format.h"

struct halftoner;

/* NULL if out of memory. On thermal paper, input of only pure black and pure white comes out dot
 * for dot, whatever the method and darkness. */
struct halftoner *halftoner_new(const struct halftone_format *format);

/* Copies the next row. Pull until NULL before pushing another. */
void halftoner_push(struct halftoner *halftoner, const uint8_t *row);

/* Says that the last row has been pushed, so that the rows held back can be pulled. */
void halftoner_finish(struct halftoner *halftoner);

/* The next finished row, valid until the next call, or NULL if none is ready. In the end there
 * is one for each row pushed. */
const struct dot_row *halftoner_pull(struct halftoner *halftoner);

void halftoner_free(struct halftoner *halftoner);

#endif

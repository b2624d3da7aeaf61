/* Shrinks text to a grid too coarse for its stems. The plain mean spreads a stem over two pixels,
 * and it prints double or runs into the next; here each line is stretched and squeezed along its
 * length, by at most half a pixel, so that its stems fall on whole pixels. */
#ifndef IMAGE_STEMS_H
#define IMAGE_STEMS_H

#include <stdbool.h>
#include <stdint.h>

#include "image/scale_size.h"

enum { STEMS_FACTOR = 4 };

/* `pixels` holds rows STEMS_FACTOR times as wide as `to`, as for scale.h. They are replaced by the
 * shrunk rows, which start at the same address. False if out of memory. */
bool stems_fit(uint8_t *pixels, struct scale_size to, unsigned channels);

#endif

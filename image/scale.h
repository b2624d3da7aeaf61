/* Resampling by area, a row at a time, in memory that does not grow with height.
 * Pixels are `channels` bytes each (1 grey, 3 RGB), and 255 is white. */
#ifndef IMAGE_SCALE_H
#define IMAGE_SCALE_H

#include <stdint.h>

#include "image/scale_size.h"

/* Shrinking both sides by exactly this much takes a faster way to the same result. */
enum { SCALE_FAST_FACTOR = 4 };

struct scaler;

/* Either side may grow or shrink. NULL if out of memory. */
struct scaler *scaler_new(struct scale_size from, struct scale_size to, unsigned channels);

/* The same, but when it shrinks, a small dark mark such as a decimal point keeps one pixel of full
 * ink. That is slower, and rows come out a few pushes later. */
struct scaler *scaler_new_keeping_marks(struct scale_size from, struct scale_size to,
                                        unsigned channels);

/* Takes the next source row. Pull until NULL before pushing another; `row` must last till then. */
void scaler_push(struct scaler *scaler, const uint8_t *row);

/* The next finished row, valid until the next call; NULL when it needs another source row.
 * After `from.height` pushes it has given exactly `to.height` rows. */
const uint8_t *scaler_pull(struct scaler *scaler);

void scaler_free(struct scaler *scaler);

#endif

/* Dot rows to image commands for the receipt, streaming, with a bounded look-ahead.
 * White rows become feeds, and no real-time sequence is left in the data. */
#ifndef ESCPOS_IMAGE_H
#define ESCPOS_IMAGE_H

#include "escpos/buffer.h"
#include "escpos/image_format.h"
#include "image/dot_row.h"

struct escpos_image;

/* Commands go to `out`, which must outlive the encoder. They assume dot units, left alignment,
 * no margin, upright black print and an empty line, and leave things so.
 * NULL if out of memory. */
struct escpos_image *escpos_image_new(const struct escpos_image_format *format,
                                      struct escpos_buffer *out);

/* Dots beyond the head's width must be white, and coloured only on a two-colour model. */
void escpos_image_add_row(struct escpos_image *image, const struct dot_row *row);

void escpos_image_add_white(struct escpos_image *image, unsigned rows);

/* Appends all that is held back. The encoder can then take another image. */
void escpos_image_flush(struct escpos_image *image);

void escpos_image_free(struct escpos_image *image);

#endif

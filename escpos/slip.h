/* Dot rows to commands for the impact station. */
#ifndef ESCPOS_SLIP_H
#define ESCPOS_SLIP_H

#include "escpos/buffer.h"
#include "escpos/model.h"
#include "image/dot_row.h"

/* Prints `count` rows of 1/72 in where the form stands. Nothing is fed after the last band, since
 * that could push the form out of the rollers; returns the rows that were fed before it. No row may
 * hold two neighbouring dots, or a dot beyond the model's slip. The line must be empty. */
size_t escpos_slip_bands(struct escpos_buffer *out, const struct escpos_model *model,
                         const struct dot_row *rows, size_t count);

#endif

/* Dots for a head whose pins cannot fire at two neighbouring positions. */
#ifndef IMAGE_IMPACT_H
#define IMAGE_IMPACT_H

#include "image/ink_row.h"

/* Keeps those of the plane `dots` that draw rows[0] best, no two side by side. A lone dot stays. */
void impact_thin_row(const struct ink_row *const *rows, int width, uint8_t *dots);

/* The same for traced line art, where grey pixels may also gain or lose a dot to suit a pin's
 * shape. `cut` is as for line_art_trace(); `lengthwise` if lines run down the rows. */
void impact_fit_row(const struct ink_row *const *rows, int width, uint8_t cut, bool lengthwise,
                    uint8_t *dots);

#endif

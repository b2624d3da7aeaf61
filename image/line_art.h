/* Text, rules and bar codes as solid dots, whatever their grey or colour. */
#ifndef IMAGE_LINE_ART_H
#define IMAGE_LINE_ART_H

#include "image/ink_row.h"

/* Sets the dots of rows[0] in the clear plane `dots`. `cut`, of 256, is how much of a pixel a
 * stroke must cover. Full ink always prints and bare paper never does. Faint dots, which
 * are slow to judge, are left out where `overruled` is not 0; it may be NULL. */
void line_art_trace(const struct ink_row *const *rows, int width, uint8_t cut,
                    const uint8_t *overruled, uint8_t *dots);

/* Sets a dot for each pixel of at least strength `cut`. */
void line_art_threshold(const struct ink_row *row, int width, uint8_t cut, uint8_t *dots);

#endif

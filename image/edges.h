/* Finds the text, rules and hard edges inside pictures and tints, which must not be dithered. */
#ifndef IMAGE_EDGES_H
#define IMAGE_EDGES_H

#include "image/ink_row.h"

enum pixel_fate {
    FATE_LINE_ART = 0, /* stays as traced against white paper */
    FATE_DITHER,
    FATE_DOT,
    FATE_PAPER,
};

/* Gives each pixel of rows[0] its fate. `cut` is as for line_art_trace(); `color_shows` is
 * true on two-colour paper. */
void edges_judge_row(const struct ink_row *const *rows, int width, uint8_t cut, bool color_shows,
                     uint8_t *fates);

/* For thresholding: FATE_PAPER inside areas of colour paler than `cut`, so that text on yellow
 * shows and a yellow shape keeps its outline. All else is FATE_LINE_ART. */
void edges_clear_pale_colors(const struct ink_row *const *rows, int width, uint8_t cut,
                             uint8_t *fates);

#endif

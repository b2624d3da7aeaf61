/* From colours to inks. */
#ifndef IMAGE_SEPARATE_H
#define IMAGE_SEPARATE_H

#include "image/halftone_format.h"
#include "image/ink_row.h"

/* By Rec. 601. */
static inline uint8_t separate_luma(uint8_t red, uint8_t green, uint8_t blue)
{
    return (uint16_t)(77 * red + 150 * green + 29 * blue) >> 8;
}

/* Fills `row`, which is zeroed or was filled before at this width. No picture is marked in it. */
void separate_row(struct ink_row *row, const uint8_t *pixels, int width, unsigned channels);

/* Changes one pixel. A row without colour stays so, and takes the strongest channel. */
void separate_set_pixel(struct ink_row *row, int x, const uint8_t absorbed[3]);

/* The same for an amount of the second colour of `paper`, or of black if it has none. */
void separate_set_ink(struct ink_row *row, int x, uint8_t ink, enum halftone_target paper);

/* Whether a solid dot at `x` belongs in the second colour. */
bool separate_is_colored(const struct ink_row *const *rows, int x);

/* Shares of the paper, of 255, that give a picture's pixel its darkness and its colour. */
struct duotone {
    int ink;   /* black or coloured */
    int color; /* the part of `ink` that is coloured */
};

struct duotone separate_duotone(const struct ink_row *row, int x, enum halftone_target paper);

/* Whether an area like this pixel is mostly in the second colour. */
bool separate_takes_color(const struct ink_row *row, int x, enum halftone_target paper);

#endif

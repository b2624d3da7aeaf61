/* An area that a program has filled with one tone, or with a gradient. */
#ifndef IMAGE_TINT_H
#define IMAGE_TINT_H

#include "image/strip.h"

/* Flags of pixels. The six higher bits are free for work on one tint. */
enum {
    TINT_TRIED = 1,  /* in this tint or an earlier one, or no part of any */
    TINT_GROUND = 2, /* in this tint */
};

struct tint {
    const struct strip *strip;
    struct area bounds;
    int area;
    uint8_t absorbed[3];
    bool colored; /* it prints in the second colour */
    bool graded;
    /* Its tone at a pixel is the sum of these three. */
    int tone;
    int16_t by_column[DOT_ROW_DOTS];
    int16_t by_row[STRIP_MAX_ROWS];
};

/* Dark text can be read through the dither of a tint this pale, or paler. */
enum { TINT_FAINT = 39 };

static inline int tint_tone(const struct tint *tint, int x, int y)
{
    if (!tint->graded)
        return tint->tone;
    return ink_clamp(tint->tone +
                         tint->by_column[ink_clamp(x, tint->bounds.left, tint->bounds.right - 1)] +
                         tint->by_row[ink_clamp(y, tint->bounds.top, tint->bounds.bottom - 1)],
                     1, 254);
}

#endif

/* A row of pixels as the halftoner's stages see it: 0 is bare paper and 255 is full ink.
 *
 * A stage that needs context takes `rows`, where rows[0] is the row to work on, rows[-1] the one
 * above and rows[1] the one below. It may look INK_REACH pixels in any direction; what lies outside
 * the page is paper. */
#ifndef IMAGE_INK_ROW_H
#define IMAGE_INK_ROW_H

#include <string.h>

#include "image/dot_row.h"

enum {
    INK_BLOCK = 16, /* pixels in one SSE2 or NEON register; loops run over whole blocks */
    INK_MARGIN = INK_BLOCK,
    INK_PLANE = INK_MARGIN + DOT_ROW_DOTS + INK_MARGIN,
    INK_REACH = 7,
    INK_PAPER = 15,  /* up to here is off-white paper */
    INK_PALE = 80,   /* up to here is a background that text can be read on */
    INK_SOLID = 232, /* from here is black */
};

/* Pixel x of a plane is at INK_MARGIN + x. */
struct ink_row {
    bool blank;       /* all white */
    bool colored;     /* `tone` and `absorbed` are set; otherwise they would equal `strength` */
    bool has_picture; /* something in `picture` is set */
    uint8_t strength[INK_PLANE];    /* how far from white: yellow is 255 */
    uint8_t tone[INK_PLANE];        /* how dark: yellow is pale */
    uint8_t absorbed[3][INK_PLANE]; /* 255 less red, green and blue */
    uint8_t picture[INK_PLANE];     /* 1 in a picture or a tint */
};

static inline const uint8_t *ink_strength(const struct ink_row *row)
{
    return row->strength + INK_MARGIN;
}

static inline const uint8_t *ink_tone(const struct ink_row *row)
{
    return (row->colored ? row->tone : row->strength) + INK_MARGIN;
}

static inline const uint8_t *ink_absorbed(const struct ink_row *row, int channel)
{
    return (row->colored ? row->absorbed[channel] : row->strength) + INK_MARGIN;
}

static inline int ink_whole_blocks(int width)
{
    return (width + INK_BLOCK - 1) / INK_BLOCK * INK_BLOCK;
}

static inline uint8_t ink_min(uint8_t a, uint8_t b)
{
    return a < b ? a : b;
}

static inline uint8_t ink_max(uint8_t a, uint8_t b)
{
    return a > b ? a : b;
}

/* All ones or all zeros, as a vector comparison gives. */
static inline uint8_t ink_mask(bool condition)
{
    return (uint8_t)-condition;
}

static inline bool ink_block_is_zero(const uint8_t *block)
{
    uint64_t words[2];

    memcpy(words, block, sizeof words);
    return (words[0] | words[1]) == 0;
}

static inline int ink_clamp(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

/* The share of a ground's light, of 255, that `ink` takes away. Both are amounts of ink. */
static inline uint8_t ink_above(int ink, int ground)
{
    return ink <= ground ? 0 : ink >= 255 ? 255 : (uint8_t)(255 * (ink - ground) / (255 - ground));
}

#endif

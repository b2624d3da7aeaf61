/* A rectangle of dots: a picture that lies in a command's data, or one drawn here. */
#ifndef FILTER_RAW_BITMAP_H
#define FILTER_RAW_BITMAP_H

#include "escpos/text.h"

enum bitmap_layout {
    BITMAP_ROWS,    /* a bit a dot, leftmost in bit 7, each row padded to a byte */
    BITMAP_COLUMNS, /* the same, with the top in bit 7 */
    BITMAP_INKS,    /* a byte a dot, each an enum escpos_ink */
};

struct bitmap {
    enum bitmap_layout layout;
    unsigned width; /* these two before scaling */
    unsigned height;
    unsigned x_scale;
    unsigned y_scale;
    const uint8_t *black; /* bits; either may be NULL */
    const uint8_t *red;
    uint8_t *inks;
};

/* White, with the layout BITMAP_INKS. */
struct bitmap bitmap_new(unsigned width, unsigned height);

void bitmap_free(struct bitmap *bitmap);

/* The bytes of `black`, or of `red`. */
size_t bitmap_plane_size(const struct bitmap *bitmap);

static inline unsigned bitmap_width(const struct bitmap *bitmap)
{
    return bitmap->width * bitmap->x_scale;
}

static inline unsigned bitmap_height(const struct bitmap *bitmap)
{
    return bitmap->height * bitmap->y_scale;
}

/* The first `count` dots of a scaled row, at most its width. */
void bitmap_row(const struct bitmap *bitmap, unsigned y, uint8_t *inks, unsigned count);

/* Row `y` of the bitmap, shrunk to `width` by `height`, with thin lines kept. */
void bitmap_shrunk_row(const struct bitmap *bitmap, unsigned width, unsigned height, unsigned y,
                       uint8_t *inks);

/* True if any dot from scaled column `x` rightwards is inked. */
bool bitmap_has_ink_from(const struct bitmap *bitmap, unsigned x);

/* The rest are for BITMAP_INKS, and clip to the bitmap. */
void bitmap_fill(struct bitmap *bitmap, unsigned x, unsigned y, unsigned width, unsigned height,
                 enum escpos_ink ink);

/* Adds the inked dots of `source`. */
void bitmap_paste(struct bitmap *bitmap, const struct bitmap *source, unsigned x, unsigned y);

void bitmap_turn_upside_down(struct bitmap *bitmap);

#endif

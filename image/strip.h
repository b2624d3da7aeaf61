/* Rows that hold pictures or tints, kept together so that whole areas can be judged and redrawn
 * before they are halftoned. */
#ifndef IMAGE_STRIP_H
#define IMAGE_STRIP_H

#include "image/area.h"
#include "image/halftone_format.h"
#include "image/ink_row.h"

enum { STRIP_MAX_ROWS = 1024 };

struct point {
    int16_t x;
    int16_t y;
};

struct strip {
    struct ink_row *const *rows;
    int width;
    int height;
    enum halftone_target target;
    bool starts_page;
    bool cut_short;       /* by the end of the page or by STRIP_MAX_ROWS */
    uint8_t *flags;       /* a byte for each pixel, for each stage's own use */
    struct point *points; /* room for a blob as large as the strip */
};

/* Pixels that touch. `points` lasts until the next fill. */
struct blob {
    const struct point *points;
    int count;
    struct area bounds;
};

/* Which pixels a fill takes. */
struct fill {
    struct area within;
    uint8_t least_tone;
    uint8_t most_tone;
    uint8_t barred; /* flags that keep a pixel out */
    uint8_t taken;  /* flags to set, of which one is barred */
    bool diagonal;  /* pixels also touch at their corners */
};

/* Takes `start` and all that joins it. */
struct blob strip_fill(const struct strip *strip, struct point start, const struct fill *fill);

/* Clears all flags in `area` but those to `keep`. */
void strip_clear_flags(const struct strip *strip, struct area area, uint8_t keep);

static inline struct area strip_area(const struct strip *strip)
{
    return (struct area){0, 0, strip->width, strip->height};
}

static inline uint8_t *strip_flags(const struct strip *strip, int x, int y)
{
    return strip->flags + (size_t)y * strip->width + x;
}

static inline uint8_t strip_tone(const struct strip *strip, int x, int y)
{
    return ink_tone(strip->rows[y])[x];
}

#endif

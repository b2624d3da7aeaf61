/* One row of printer dots: what image/ makes and escpos/ encodes. */
#ifndef IMAGE_DOT_ROW_H
#define IMAGE_DOT_ROW_H

#include <stdbool.h>
#include <stdint.h>

enum {
    DOT_ROW_BYTES = 88, /* the widest station, 660 dots, in whole 64-bit words */
    DOT_ROW_DOTS = 8 * DOT_ROW_BYTES,
};

/* Bit 7 of byte 0 is the leftmost dot. Bits past the row's width are clear. */
struct dot_row {
    uint8_t ink[DOT_ROW_BYTES];   /* every printed dot */
    uint8_t color[DOT_ROW_BYTES]; /* those of them that are in the paper's second colour */
};

static inline bool dot_at(const uint8_t *plane, unsigned x)
{
    return plane[x / 8] & (0x80 >> (x % 8));
}

static inline void dot_set(uint8_t *plane, unsigned x)
{
    plane[x / 8] |= (uint8_t)(0x80 >> (x % 8));
}

static inline void dot_clear(uint8_t *plane, unsigned x)
{
    plane[x / 8] &= (uint8_t)~(0x80 >> (x % 8));
}

static inline bool dot_plane_is_empty(const uint8_t *plane)
{
    uint8_t any = 0;

    for (unsigned i = 0; i < DOT_ROW_BYTES; i++)
        any |= plane[i];
    return any == 0;
}

#endif

/* A piece of paper, or a logo: rows of dots that grow as they are marked. */
#ifndef VIRTUAL_BITMAP_H
#define VIRTUAL_BITMAP_H

#include "escpos/model.h"

enum ink {
    INK_NONE,
    INK_BLACK,
    INK_COLOR,
};

/* Starts zeroed but for `width` and `station`. A form's rows are 1/144 in, which is half a pin:
 * turned characters need that. */
struct bitmap {
    unsigned width;
    enum escpos_station station;
    unsigned rows;       /* its length, once finished */
    unsigned inked_rows; /* up to and including the last mark */
    bool separated;      /* cut off or ejected */
    unsigned side;       /* of a cheque: 1 after a flip */
    unsigned capacity;
    uint8_t *planes; /* each row is its black dots and then its coloured ones, leftmost in bit 7 */
};

static inline size_t bitmap_plane_size(const struct bitmap *bitmap)
{
    return (bitmap->width + 7) / 8;
}

static inline bool bit_at(const uint8_t *bits, size_t index)
{
    return bits[index / 8] >> (7 - index % 8) & 1;
}

/* Adds ink, unless `x` is past the edge. Black covers colour. */
void bitmap_mark(struct bitmap *bitmap, unsigned x, unsigned y, enum ink ink);

/* The same for the set bits of `count` bytes, from dot 8 * `first_byte`. They must fit. */
void bitmap_mark_bytes(struct bitmap *bitmap, size_t first_byte, unsigned y, const uint8_t *bits,
                       size_t count, enum ink ink);

/* Both planes of a row, or NULL below the last mark. */
const uint8_t *bitmap_row(const struct bitmap *bitmap, unsigned y);

enum ink bitmap_ink(const struct bitmap *bitmap, unsigned x, unsigned y);

/* Marks the ink of `picture` with its top left corner at `x`, `y`, and each dot `x_scale` wide and
 * `y_scale` high. */
void bitmap_paste(struct bitmap *bitmap, const struct bitmap *picture, unsigned x, unsigned y,
                  unsigned x_scale, unsigned y_scale);

/* Each marks `width` by `rows` dots: rows of whole bytes, or columns of whole bytes. */
void bitmap_load_rows(struct bitmap *bitmap, const uint8_t *bits, enum ink ink);
void bitmap_load_columns(struct bitmap *bitmap, const uint8_t *bits, enum ink ink);

/* Frees the dots and leaves the bitmap blank. */
void bitmap_clear(struct bitmap *bitmap);

/* realloc() that ends the program when memory runs out: a picture with holes would mislead. */
void *must_realloc(void *memory, size_t size);

#endif

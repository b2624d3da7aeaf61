#include "virtual/bitmap.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

void *must_realloc(void *memory, size_t size)
{
    void *larger = realloc(memory, size ? size : 1);

    if (!larger)
        errx(EXIT_FAILURE, "out of memory");
    return larger;
}

static uint8_t *plane_to_mark(struct bitmap *bitmap, unsigned y, enum ink ink)
{
    size_t row_size = 2 * bitmap_plane_size(bitmap);

    if (y >= bitmap->capacity) {
        bitmap->capacity = y + y / 4 + 32;
        bitmap->planes = must_realloc(bitmap->planes, bitmap->capacity * row_size);
    }
    if (y >= bitmap->inked_rows) {
        memset(bitmap->planes + bitmap->inked_rows * row_size, 0,
               (y + 1 - bitmap->inked_rows) * row_size);
        bitmap->inked_rows = y + 1;
    }
    return bitmap->planes + y * row_size + (ink == INK_COLOR ? row_size / 2 : 0);
}

void bitmap_mark(struct bitmap *bitmap, unsigned x, unsigned y, enum ink ink)
{
    if (ink != INK_NONE && x < bitmap->width)
        plane_to_mark(bitmap, y, ink)[x / 8] |= 0x80 >> x % 8;
}

void bitmap_mark_bytes(struct bitmap *bitmap, size_t first_byte, unsigned y, const uint8_t *bits,
                       size_t count, enum ink ink)
{
    uint8_t any = 0;

    for (size_t i = 0; i < count; i++)
        any |= bits[i];
    if (!any)
        return;

    uint8_t *plane = plane_to_mark(bitmap, y, ink) + first_byte;

    for (size_t i = 0; i < count; i++)
        plane[i] |= bits[i];
}

const uint8_t *bitmap_row(const struct bitmap *bitmap, unsigned y)
{
    return y < bitmap->inked_rows ? bitmap->planes + 2 * bitmap_plane_size(bitmap) * y : NULL;
}

enum ink bitmap_ink(const struct bitmap *bitmap, unsigned x, unsigned y)
{
    const uint8_t *row = bitmap_row(bitmap, y);

    if (!row || x >= bitmap->width)
        return INK_NONE;
    if (bit_at(row, x))
        return INK_BLACK;
    return bit_at(row + bitmap_plane_size(bitmap), x) ? INK_COLOR : INK_NONE;
}

void bitmap_paste(struct bitmap *bitmap, const struct bitmap *picture, unsigned x, unsigned y,
                  unsigned x_scale, unsigned y_scale)
{
    for (unsigned down = 0; down < picture->inked_rows * y_scale; down++)
        for (unsigned across = 0; across < picture->width * x_scale; across++)
            bitmap_mark(bitmap, x + across, y + down,
                        bitmap_ink(picture, across / x_scale, down / y_scale));
}

void bitmap_load_rows(struct bitmap *bitmap, const uint8_t *bits, enum ink ink)
{
    size_t size = bitmap_plane_size(bitmap);

    for (unsigned y = 0; y < bitmap->rows; y++)
        bitmap_mark_bytes(bitmap, 0, y, bits + y * size, size, ink);
}

void bitmap_load_columns(struct bitmap *bitmap, const uint8_t *bits, enum ink ink)
{
    size_t size = (bitmap->rows + 7) / 8;

    for (unsigned x = 0; x < bitmap->width; x++)
        for (unsigned y = 0; y < bitmap->rows; y++)
            if (bit_at(bits + x * size, y))
                bitmap_mark(bitmap, x, y, ink);
}

void bitmap_clear(struct bitmap *bitmap)
{
    free(bitmap->planes);
    *bitmap = (struct bitmap){.width = bitmap->width, .station = bitmap->station};
}

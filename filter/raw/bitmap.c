#include "filter/raw/bitmap.h"

#include <glib.h>
#include <string.h>

#include "image/dot_row.h"

struct bitmap bitmap_new(unsigned width, unsigned height)
{
    return (struct bitmap){BITMAP_INKS, width, height,
                           1,           1,     .inks = g_malloc0((size_t)width * height + 1)};
}

void bitmap_free(struct bitmap *bitmap)
{
    g_free(bitmap->inks);
    *bitmap = (struct bitmap){0};
}

size_t bitmap_plane_size(const struct bitmap *bitmap)
{
    return bitmap->layout == BITMAP_ROWS ? (size_t)(bitmap->width + 7) / 8 * bitmap->height
                                         : (size_t)(bitmap->height + 7) / 8 * bitmap->width;
}

/* Before scaling. */
static uint8_t ink_at(const struct bitmap *bitmap, unsigned x, unsigned y)
{
    if (bitmap->layout == BITMAP_INKS)
        return bitmap->inks[(size_t)y * bitmap->width + x];

    bool rows = bitmap->layout == BITMAP_ROWS;
    size_t start =
        rows ? (size_t)(bitmap->width + 7) / 8 * y : (size_t)(bitmap->height + 7) / 8 * x;

    if (bitmap->black && dot_at(bitmap->black + start, rows ? x : y))
        return ESCPOS_BLACK;
    return bitmap->red && dot_at(bitmap->red + start, rows ? x : y) ? ESCPOS_COLOR : ESCPOS_WHITE;
}

/* Most pictures are plain rows, and mostly white. */
static void unpack(const uint8_t *bits, uint8_t *inks, unsigned count)
{
    memset(inks, ESCPOS_WHITE, count);
    for (unsigned start = 0; start < count; start += 8)
        for (unsigned x = start; bits[start / 8] && x < MIN(start + 8, count); x++)
            inks[x] = dot_at(bits, x) ? ESCPOS_BLACK : ESCPOS_WHITE;
}

void bitmap_row(const struct bitmap *bitmap, unsigned y, uint8_t *inks, unsigned count)
{
    y /= bitmap->y_scale;
    if (bitmap->layout == BITMAP_ROWS && bitmap->x_scale == 1 && bitmap->black && !bitmap->red) {
        unpack(bitmap->black + (size_t)(bitmap->width + 7) / 8 * y, inks, count);
        return;
    }
    for (unsigned x = 0, done = 0; done < count; x++) {
        uint8_t ink = ink_at(bitmap, x, y);

        for (unsigned i = 0; i < bitmap->x_scale && done < count; i++)
            inks[done++] = ink;
    }
}

void bitmap_shrunk_row(const struct bitmap *bitmap, unsigned width, unsigned height, unsigned y,
                       uint8_t *inks)
{
    enum { SAMPLES = 3 }; /* each way; a third of them makes a dot */

    for (unsigned x = 0; x < width; x++) {
        unsigned counts[ESCPOS_COLOR + 1] = {0};

        for (unsigned i = 0; i < SAMPLES * SAMPLES; i++) {
            uint64_t across = 2 * (SAMPLES * x + i % SAMPLES) + 1;
            uint64_t down = 2 * (SAMPLES * y + i / SAMPLES) + 1;

            counts[ink_at(bitmap, across * bitmap->width / (2 * SAMPLES * width),
                          down * bitmap->height / (2 * SAMPLES * height))]++;
        }
        if (counts[ESCPOS_BLACK] + counts[ESCPOS_COLOR] < SAMPLES)
            inks[x] = ESCPOS_WHITE;
        else
            inks[x] = counts[ESCPOS_COLOR] > counts[ESCPOS_BLACK] ? ESCPOS_COLOR : ESCPOS_BLACK;
    }
}

bool bitmap_has_ink_from(const struct bitmap *bitmap, unsigned x)
{
    for (x /= bitmap->x_scale; x < bitmap->width; x++)
        for (unsigned y = 0; y < bitmap->height; y++)
            if (ink_at(bitmap, x, y))
                return true;
    return false;
}

void bitmap_fill(struct bitmap *bitmap, unsigned x, unsigned y, unsigned width, unsigned height,
                 enum escpos_ink ink)
{
    for (unsigned row = y; x < bitmap->width && row < MIN(y + height, bitmap->height); row++)
        memset(bitmap->inks + (size_t)row * bitmap->width + x, ink, MIN(width, bitmap->width - x));
}

void bitmap_paste(struct bitmap *bitmap, const struct bitmap *source, unsigned x, unsigned y)
{
    for (unsigned down = 0; down < bitmap_height(source) && y + down < bitmap->height; down++)
        for (unsigned across = 0; across < bitmap_width(source) && x + across < bitmap->width;
             across++) {
            uint8_t ink = ink_at(source, across / source->x_scale, down / source->y_scale);

            if (ink)
                bitmap->inks[(size_t)(y + down) * bitmap->width + x + across] = ink;
        }
}

void bitmap_turn_upside_down(struct bitmap *bitmap)
{
    size_t size = (size_t)bitmap->width * bitmap->height;

    for (size_t i = 0; i < size / 2; i++) {
        uint8_t ink = bitmap->inks[i];

        bitmap->inks[i] = bitmap->inks[size - 1 - i];
        bitmap->inks[size - 1 - i] = ink;
    }
}

#include "virtual/bmp.h"

#include "virtual/report.h"

static uint32_t bmp_number(const uint8_t *bytes)
{
    return escpos_word(bytes) | (uint32_t)escpos_word(bytes + 2) << 16;
}

bool bmp_read(struct printer *printer, const uint8_t *file, size_t size, struct bitmap *picture)
{
    enum { PIXELS_AT = 10, INFO = 14, WIDTH = 18, HEIGHT = 22, DEPTH = 28, INFO_SIZE = 40 };
    enum { PALETTE = INFO + INFO_SIZE, GREEN = 1, ENTRY = 4, HEADERS = PALETTE + 2 * ENTRY };

    /* The depth and, after it, the compression method read as one number. */
    if (size < HEADERS || bmp_number(file + INFO) != INFO_SIZE || bmp_number(file + DEPTH) != 1) {
        violation(printer, "not a plain monochrome BMP file");
        return false;
    }

    uint32_t width = bmp_number(file + WIDTH);
    uint32_t rows = bmp_number(file + HEIGHT);
    uint32_t start = bmp_number(file + PIXELS_AT);
    uint64_t stride = ((uint64_t)width + 31) / 32 * 4;
    bool set_is_dark = file[PALETTE + ENTRY + GREEN] < file[PALETTE + GREEN];

    if (start + stride * rows > size) {
        violation(printer, "the BMP file is shorter than its picture");
        return false;
    }
    if (!check_range(printer, "the width in dots", width, 1, UINT16_MAX) ||
        !check_range(printer, "the height in rows", rows, 1, UINT16_MAX))
        return false;
    *picture = (struct bitmap){.width = width, .rows = rows};
    for (unsigned y = 0; y < rows; y++)
        for (unsigned x = 0; x < width; x++)
            if (bit_at(file + start + stride * (rows - 1 - y), x) == set_is_dark)
                bitmap_mark(picture, x, y, INK_BLACK);
    return true;
}

#include "virtual/images.h"

#include <string.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/mechanism.h"
#include "virtual/report.h"
#include "virtual/track.h"

enum {
    MAX_REPEAT_BYTES = 72,
    COLUMNS_DENSE = 1,
    COLUMNS_TALL = 32,
    BAND_ROWS = 24,
    SHORT_BAND_DOTS = 8,
};

void mark_color_row(struct printer *printer, struct bitmap *bitmap, unsigned y, const uint8_t *data,
                    size_t size)
{
    const uint8_t *black = data + size;

    for (size_t i = 0; i < size; i++)
        if (black[i] & ~data[i]) {
            violation(printer, "undefined pair: byte %zu has a black dot that is not inked", i);
            break;
        }
    bitmap_mark_bytes(bitmap, 0, y, data, size, available_ink(printer, INK_COLOR));
    bitmap_mark_bytes(bitmap, 0, y, black, size, INK_BLACK);
}

void run_row(struct printer *printer, const struct escpos_command *command)
{
    struct bitmap *bitmap = &printer->receipt.bitmap;
    size_t size = bitmap_plane_size(bitmap);

    if (!line_check_empty(printer) || !paper_has_room(printer, 1))
        return;
    if (command->id == ESCPOS_CMD_COLOR_ROW)
        mark_color_row(printer, bitmap, head_row(printer), command->data, size);
    else
        bitmap_mark_bytes(bitmap, 0, head_row(printer), command->data, size, current_ink(printer));
    paper_advance(printer, 2);
}

void run_repeat_row(struct printer *printer, const struct escpos_command *command)
{
    struct bitmap *bitmap = &printer->receipt.bitmap;
    unsigned skipped = command->operands[0];
    unsigned rows = escpos_operand_word(command, 2);

    if (!check_range(printer, "the offset", skipped, 0, MAX_REPEAT_BYTES) ||
        !check_range(printer, "the byte count", command->data_size, 0, MAX_REPEAT_BYTES) ||
        !check_range(printer, "offset plus byte count", skipped + command->data_size, 0,
                     bitmap_plane_size(bitmap)) ||
        !line_check_empty(printer) || !paper_has_room(printer, rows))
        return;
    for (unsigned y = 0; y < rows; y++)
        bitmap_mark_bytes(bitmap, skipped, head_row(printer) + y, command->data, command->data_size,
                          current_ink(printer));
    paper_advance(printer, 2 * rows);
}

struct band {
    unsigned columns;
    unsigned column_dots;
    unsigned dot_width;
    unsigned dot_height;
};

static bool describe_band(struct printer *printer, const struct escpos_command *command,
                          struct band *band)
{
    unsigned mode = command->id == ESCPOS_CMD_DENSE_COLUMNS ? COLUMNS_DENSE : command->operands[0];
    bool tall = mode & COLUMNS_TALL;

    if ((mode & ~(COLUMNS_DENSE | COLUMNS_TALL)) || (tall && !on_receipt(printer))) {
        violation(printer, "bad operand: the %s station has no image mode %u",
                  station_name(printer->status.station), mode);
        return false;
    }
    band->columns = escpos_operand_word(command, command->operand_count - 2);
    band->column_dots = tall ? BAND_ROWS : SHORT_BAND_DOTS;
    band->dot_width = mode & COLUMNS_DENSE ? 1 : 2;
    band->dot_height = on_receipt(printer) ? BAND_ROWS / band->column_dots : 1;

    unsigned room =
        area_width(printer) > printer->line.x ? area_width(printer) - printer->line.x : 0;

    if (band->columns * band->dot_width > room) {
        violation(printer, "too many columns: %u, where %u fit", band->columns,
                  room / band->dot_width);
        band->columns = room / band->dot_width;
    }
    return band->columns > 0;
}

static void check_neighbors(struct printer *printer, unsigned left, unsigned right)
{
    for (unsigned y = 0; y < SHORT_BAND_DOTS; y++) {
        const uint8_t *dots = printer->line.dots[MAX_LINE_ROWS - SHORT_BAND_DOTS + y];

        for (unsigned x = left ? left : 1; x <= right && x < MAX_LINE_DOTS; x++)
            if (dots[x] && dots[x - 1]) {
                violation(printer,
                          "neighbouring dots %u and %u in row %u: the head cannot fire both", x - 1,
                          x, y);
                return;
            }
    }
}

void run_columns(struct printer *printer, const struct escpos_command *command)
{
    struct band band;

    if (!describe_band(printer, command, &band))
        return;

    unsigned rows = band.column_dots * band.dot_height;
    unsigned left = line_place(printer, band.columns * band.dot_width, rows);
    /* A thermal dot at half density is twice as wide; a pin just fires half as often. */
    unsigned inked_width = on_receipt(printer) ? band.dot_width : 1;
    enum ink ink = current_ink(printer);

    for (unsigned y = 0; y < rows; y++) {
        uint8_t *dots = printer->line.dots[MAX_LINE_ROWS - rows + y] + left;
        unsigned bit = y / band.dot_height;

        for (unsigned column = 0; column < band.columns; column++)
            if (bit_at(command->data, column * band.column_dots + bit))
                memset(dots + column * band.dot_width, ink, inked_width);
    }
    if (!on_receipt(printer))
        check_neighbors(printer, left, printer->line.x);
}

static void load_raster(struct printer *printer, struct bitmap *picture, const uint8_t *data,
                        unsigned width, unsigned rows)
{
    bitmap_clear(picture);
    picture->width = width;
    picture->rows = rows;
    for (unsigned y = 0; y < rows; y++)
        bitmap_mark_bytes(picture, 0, y, data + y * bitmap_plane_size(picture),
                          bitmap_plane_size(picture), current_ink(printer));
}

static void print_raster(struct printer *printer, struct bitmap *picture, unsigned x_scale,
                         unsigned y_scale)
{
    /* Rows come in whole bytes, so padding may overhang. */
    if (picture->width * x_scale >= area_width(printer) + 8 * x_scale)
        violation(printer, "too many columns: %u, where %u fit", picture->width * x_scale,
                  area_width(printer));
    if (line_check_empty(printer))
        paper_stamp(printer, picture, x_scale, y_scale);
    bitmap_clear(picture);
}

void run_raster(struct printer *printer, const struct escpos_command *command)
{
    unsigned bytes = escpos_operand_word(command, 1);
    unsigned rows = escpos_operand_word(command, 3);
    struct bitmap picture = {0};

    if (!check_range(printer, "the width", bytes, 1, UINT16_MAX) ||
        !check_range(printer, "the height", rows, 1, UINT16_MAX))
        return;
    load_raster(printer, &picture, command->data, 8 * bytes, rows);
    print_raster(printer, &picture, 1 + (choice_of(command) & 1), 1 + (choice_of(command) >> 1));
}

/* The data is m fn a bx by c xL xH yL yH, and then the rows. */
static void store_graphics(struct printer *printer, const uint8_t *data, size_t size)
{
    enum { X_SCALE = 3, Y_SCALE, WIDTH = 6, HEIGHT = 8, HEADER = 10 };

    if (!check_range(printer, "the length", size, HEADER + 1, ESCPOS_MAX_COMMAND) ||
        !check_range(printer, "bx", data[X_SCALE], 1, 2) ||
        !check_range(printer, "by", data[Y_SCALE], 1, 2))
        return;

    unsigned width = data[WIDTH] | data[WIDTH + 1] << 8;
    unsigned rows = data[HEIGHT] | data[HEIGHT + 1] << 8;
    unsigned expected = HEADER + (width + 7) / 8 * rows;

    if (!check_range(printer, "the length", size, expected, expected))
        return;
    load_raster(printer, &printer->graphics, data + HEADER, width, rows);
    printer->graphics_x_scale = data[X_SCALE];
    printer->graphics_y_scale = data[Y_SCALE];
}

void run_graphics(struct printer *printer, const struct escpos_command *command)
{
    enum { PRINT = 2, PRINT_DIGIT = 50, STORE_RASTER = 112 };

    if (!check_range(printer, "the length", command->data_size, 2, ESCPOS_MAX_COMMAND))
        return;

    uint8_t function = command->data[1];

    if (function == STORE_RASTER)
        store_graphics(printer, command->data, command->data_size);
    else if (function != PRINT && function != PRINT_DIGIT)
        run_undrawn(printer, command);
    else if (printer->graphics.rows)
        print_raster(printer, &printer->graphics, printer->graphics_x_scale,
                     printer->graphics_y_scale);
}

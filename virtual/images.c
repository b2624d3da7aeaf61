#include "virtual/images.h"

#include <string.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/picture.h"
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

    if (!picture_may_print(printer) || !paper_has_room(printer, 1))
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
        printer->unread = is_tpg(printer) ? 0 : command->length - command->code_length - 1;
        return false;
    }
    band->columns = escpos_operand_word(command, command->operand_count - 2);
    band->column_dots = tall ? BAND_ROWS : SHORT_BAND_DOTS;
    band->dot_width = mode & COLUMNS_DENSE ? 1 : 2;
    band->dot_height =
        on_receipt(printer) ? BAND_ROWS / band->column_dots : 2 / half_rows_per_dot(printer);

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
        const uint8_t *dots = printer->line.dots[LINE_BASELINE - SHORT_BAND_DOTS + y];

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
    struct box box = line_place(printer, (struct cell){band.columns * band.dot_width, rows},
                                is_tpg(printer) ? 0 : EPSON_DESCENT);
    /* A thermal dot at half density is twice as wide; a pin just fires half as often. */
    unsigned inked_width = on_receipt(printer) ? band.dot_width : 1;
    enum ink ink = current_ink(printer);

    for (unsigned y = 0; y < rows; y++) {
        uint8_t *dots = printer->line.dots[box.y + y] + box.x;
        unsigned bit = y / band.dot_height;

        for (unsigned column = 0; column < band.columns; column++)
            if (bit_at(command->data, column * band.column_dots + bit))
                memset(dots + column * band.dot_width, ink, inked_width);
    }
    if (!on_receipt(printer) && band.dot_height == 1)
        check_neighbors(printer, box.x, printer->line.x);
}

void run_raster(struct printer *printer, const struct escpos_command *command)
{
    bool in_columns = command->id == ESCPOS_CMD_VARIABLE_IMAGE;
    unsigned across = escpos_operand_word(command, 1);
    unsigned down = escpos_operand_word(command, 3);
    struct bitmap picture = {.width = in_columns ? across : 8 * across,
                             .rows = in_columns ? 8 * down : down};

    if (!check_range(printer, "the width", across, 1, UINT16_MAX) ||
        !check_range(printer, "the height", down, 1, UINT16_MAX))
        return;
    (in_columns ? bitmap_load_columns : bitmap_load_rows)(&picture, command->data,
                                                          current_ink(printer));
    picture_print_image(printer, &picture, 1 + (choice_of(command) & 1),
                        1 + (choice_of(command) >> 1));
    bitmap_clear(&picture);
}

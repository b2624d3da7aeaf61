#include "virtual/logos.h"

#include <sys/param.h>

#include "virtual/images.h"
#include "virtual/line.h"
#include "virtual/mechanism.h"
#include "virtual/report.h"
#include "virtual/text.h"
#include "virtual/track.h"

enum {
    LOGO_FLASH_BYTES = 64 << 10, /* one sector, as a printer is delivered */
    MAX_LOGO_ROWS = 512,
    MAX_COLUMN_LOGO_BLOCKS = 4608,
    PLACEHOLDER_WIDTH = 192,
    PLACEHOLDER_ROWS = 64,
};

static bool find_room(struct printer *printer)
{
    struct printer_status *status = &printer->status;
    size_t size = printer->command->data_size;

    if (printer->setup.model.dialect != ESCPOS_DIALECT_TPG)
        return true;
    status->logo_refused = status->flash_used + size > LOGO_FLASH_BYTES;
    if (status->logo_refused)
        report(printer, "discard", NULL, "the logo does not fit the flash memory");
    else
        status->flash_used += size;
    return !status->logo_refused;
}

/* Empties the current slot for a logo of this size; NULL if that is not allowed. */
static struct bitmap *new_logo(struct printer *printer, unsigned width, unsigned rows,
                               unsigned max_rows)
{
    struct bitmap *logo = &printer->logos[printer->modes.logo];

    if (!check_range(printer, "the width in dots", width, 1, printer->setup.head.dots) ||
        !check_range(printer, "the height in rows", rows, 1, max_rows))
        return NULL;
    if (!find_room(printer))
        return NULL;
    bitmap_clear(logo);
    logo->width = width;
    logo->rows = rows;
    printer->status.has_logo = true;
    return logo;
}

static void store_columns(struct printer *printer, const struct escpos_command *command)
{
    unsigned width = 8 * command->operands[0];
    unsigned rows = 8 * command->operands[1];

    if (!check_range(printer, "n1 times n2", command->data_size / 8, 1, MAX_COLUMN_LOGO_BLOCKS))
        return;

    struct bitmap *logo = new_logo(printer, width, rows, MAX_LOGO_ROWS);

    for (unsigned dot = 0; logo && dot < width * rows; dot++)
        if (bit_at(command->data, dot))
            bitmap_mark(logo, dot / rows, dot % rows, INK_BLACK);
}

static void store_rows(struct printer *printer, const struct escpos_command *command)
{
    size_t planes = command->operands[0];
    size_t size = command->operands[1];
    struct bitmap *logo = new_logo(printer, 8 * size, 8 * command->operands[2], 8 * UINT8_MAX);

    for (unsigned y = 0; logo && y < logo->rows; y++)
        if (planes == 1)
            bitmap_mark_bytes(logo, 0, y, command->data + y * size, size, INK_BLACK);
        else
            mark_color_row(printer, logo, y, command->data + 2 * size * y, size);
}

static uint32_t bmp_number(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void store_bmp(struct printer *printer, const struct escpos_command *command)
{
    enum { PIXELS_AT = 10, INFO = 14, WIDTH = 18, HEIGHT = 22, DEPTH = 28, INFO_SIZE = 40 };
    enum { PALETTE = INFO + INFO_SIZE, GREEN = 1, ENTRY = 4, HEADERS = PALETTE + 2 * ENTRY };
    const uint8_t *file = command->bytes + 1;
    size_t size = command->length - 1;

    /* The depth and, after it, the compression method read as one number. */
    if (size < HEADERS || bmp_number(file + INFO) != INFO_SIZE || bmp_number(file + DEPTH) != 1) {
        violation(printer, "not a plain monochrome BMP file");
        return;
    }

    uint32_t width = bmp_number(file + WIDTH);
    uint32_t rows = bmp_number(file + HEIGHT);
    uint32_t start = bmp_number(file + PIXELS_AT);
    uint64_t stride = ((uint64_t)width + 31) / 32 * 4;
    bool set_is_dark = file[PALETTE + ENTRY + GREEN] < file[PALETTE + GREEN];

    if (start + stride * rows > size) {
        violation(printer, "the BMP file is shorter than its picture");
        return;
    }

    struct bitmap *logo = new_logo(printer, width, rows, MAX_LOGO_ROWS);

    for (unsigned y = 0; logo && y < rows; y++)
        for (unsigned x = 0; x < width; x++)
            if (bit_at(file + start + stride * (rows - 1 - y), x) == set_is_dark)
                bitmap_mark(logo, x, y, INK_BLACK);
}

void run_store_logo(struct printer *printer, const struct escpos_command *command)
{
    if (command->id == ESCPOS_CMD_STORE_COLUMN_LOGO)
        store_columns(printer, command);
    else if (command->id == ESCPOS_CMD_STORE_ROW_LOGO)
        store_rows(printer, command);
    else
        store_bmp(printer, command);
}

void run_erase_flash(struct printer *printer, const struct escpos_command *command)
{
    if (command->operands[0] != '1')
        return;
    for (size_t i = 0; i < LOGO_SLOTS; i++)
        bitmap_clear(&printer->logos[i]);
    printer->status.flash_used = 0;
    printer->status.has_logo = false;
}

/* The real printer may well hold a logo that this job did not bring. */
static void draw_placeholder(struct printer *printer, struct bitmap *box, unsigned number)
{
    char caption[sizeof "logo 4294967295"];

    box->width = PLACEHOLDER_WIDTH;
    box->rows = PLACEHOLDER_ROWS;
    for (unsigned y = 0; y < box->rows; y++)
        for (unsigned x = 0; x < box->width; x++)
            if (MIN(x, box->width - 1 - x) < 2 || MIN(y, box->rows - 1 - y) < 2)
                bitmap_mark(box, x, y, INK_BLACK);
    snprintf(caption, sizeof caption, "logo %u", number);
    draw_caption(printer, box, (PLACEHOLDER_ROWS - printer->setup.model.font.height[0]) / 2,
                 caption, ESCPOS_PITCH_STANDARD);
}

static void exchange_colors(struct bitmap *copy, const struct bitmap *logo)
{
    copy->width = logo->width;
    copy->rows = logo->rows;
    for (unsigned y = 0; y < logo->inked_rows; y++)
        for (unsigned x = 0; x < logo->width; x++)
            if (bitmap_ink(logo, x, y))
                bitmap_mark(copy, x, y,
                            bitmap_ink(logo, x, y) == INK_BLACK ? INK_COLOR : INK_BLACK);
}

static void print_logo(struct printer *printer, unsigned number, unsigned size, bool exchange)
{
    const struct bitmap *logo = &printer->logos[number];
    struct bitmap other = {0};

    report(printer, "logo", FIELDS(NUMBER("number", number), NUMBER("known", logo->rows > 0)),
           "print logo %u%s", number, logo->rows ? "" : ", which is drawn as a placeholder");
    if (!logo->rows)
        draw_placeholder(printer, &other, number);
    else if (exchange)
        exchange_colors(&other, logo);
    paper_stamp(printer, other.rows ? &other : logo, 1 + (size & 1), 1 + (size >> 1 & 1));
    bitmap_clear(&other);
}

void run_print_logo(struct printer *printer, const struct escpos_command *command)
{
    const uint8_t *operand = command->operands;

    if (!line_check_empty(printer))
        return;
    if (command->id == ESCPOS_CMD_PRINT_FLASH_LOGO) {
        print_logo(printer, operand[0], operand[1], false);
    } else if (command->id == ESCPOS_CMD_PRINT_COLOR_LOGO) {
        if (check_range(printer, "m", operand[1], 0, 1))
            print_logo(printer, operand[0], 0, operand[1]);
    } else {
        /* The knife falls just above the logo, so the logo heads the next receipt. */
        if (command->id == ESCPOS_CMD_PRINT_LOGO_AND_CUT && operand[1])
            paper_cut(printer, head_row(printer));
        print_logo(printer, printer->modes.logo, operand[0], false);
    }
}

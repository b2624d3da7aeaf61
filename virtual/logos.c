#include "virtual/logos.h"

#include <sys/param.h>

#include "virtual/bmp.h"
#include "virtual/images.h"
#include "virtual/modes.h"
#include "virtual/picture.h"
#include "virtual/report.h"
#include "virtual/stamp.h"
#include "virtual/store.h"
#include "virtual/track.h"

enum {
    SECTOR_BYTES = 64 << 10,
    MAX_LOGO_ROWS = 512,
    MAX_COLUMN_LOGO_BLOCKS = 4608,
    MAX_EPSON_LOGO_ROWS = 8 * 48,
    MAX_EPSON_LOGO_BLOCKS = 1536,
    PLACEHOLDER_WIDTH = 192,
    PLACEHOLDER_ROWS = 64,
};

void run_select_logo(struct printer *printer, const struct escpos_command *command)
{
    printer->modes.logo = command->operands[0];
}

void run_logo_memory(struct printer *printer, const struct escpos_command *command)
{
    enum { TO_RAM = '0', TO_FLASH = '1' };

    if (command->operands[0] <= TO_FLASH)
        printer->logos_to_ram = command->operands[0] == TO_RAM;
}

static bool find_room(struct printer *printer)
{
    struct printer_status *status = &printer->status;
    size_t size = printer->command->data_size;

    status->logo_refused = status->flash_used + size > (size_t)printer->logo_sectors * SECTOR_BYTES;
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
    bool in_ram = printer->logos_to_ram || !is_tpg(printer);

    if (!check_range(printer, "the width in dots", width, 1,
                     is_tpg(printer) ? printer->setup.head.dots : UINT16_MAX) ||
        !check_range(printer, "the height in rows", rows, 1, max_rows) ||
        (!in_ram && !find_room(printer)))
        return NULL;
    store_remove(printer, RAM_LOGOS, printer->modes.logo);
    printer->status.has_logo |= !in_ram;
    return store_add(printer, in_ram ? RAM_LOGOS : FLASH_LOGOS, printer->modes.logo,
                     (struct cell){width, rows});
}

static void store_columns(struct printer *printer, const struct escpos_command *command)
{
    bool tpg = is_tpg(printer);

    if (!check_range(printer, "n1 times n2", command->data_size / 8, 1,
                     tpg ? MAX_COLUMN_LOGO_BLOCKS : MAX_EPSON_LOGO_BLOCKS))
        return;

    struct bitmap *logo = new_logo(printer, 8 * command->operands[0], 8 * command->operands[1],
                                   tpg ? MAX_LOGO_ROWS : MAX_EPSON_LOGO_ROWS);

    if (logo)
        bitmap_load_columns(logo, command->data, INK_BLACK);
    /* On an Epson it takes the memory of the job's own characters. */
    if (!tpg) {
        store_empty(printer, STANDARD_GLYPHS);
        store_empty(printer, COMPRESSED_GLYPHS);
    }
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

static void store_bmp(struct printer *printer, const struct escpos_command *command)
{
    struct bitmap picture;

    if (!bmp_read(printer, command->bytes + 1, command->length - 1, &picture))
        return;

    struct bitmap *logo = new_logo(printer, picture.width, picture.rows, MAX_LOGO_ROWS);

    if (logo)
        *logo = picture;
    else
        bitmap_clear(&picture);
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

/* Replaces all of an Epson's numbered logos, and resets it. */
void run_store_flash_logos(struct printer *printer, const struct escpos_command *command)
{
    enum { HEADER = 4, MAX_BLOCKS_ACROSS = 1023, MAX_BLOCKS_DOWN = 288 };
    const uint8_t *data = command->data;

    store_empty(printer, FLASH_LOGOS);
    for (unsigned number = 1; number <= command->operands[0]; number++) {
        unsigned across = escpos_word(data);
        unsigned down = escpos_word(data + 2);

        if (!check_range(printer, "x", across, 1, MAX_BLOCKS_ACROSS) ||
            !check_range(printer, "y", down, 1, MAX_BLOCKS_DOWN))
            break;
        bitmap_load_columns(
            store_add(printer, FLASH_LOGOS, number, (struct cell){8 * across, 8 * down}),
            data + HEADER, INK_BLACK);
        data += HEADER + (size_t)8 * across * down;
    }
    run_reset(printer, command);
}

static void erase_logos(struct printer *printer)
{
    store_empty(printer, FLASH_LOGOS);
    printer->status.flash_used = 0;
    printer->status.has_logo = false;
}

void run_erase_flash(struct printer *printer, const struct escpos_command *command)
{
    enum { LOGOS = '1', USER_DATA, FONTS };
    bool has_fonts = escpos_has(&printer->setup.model, ESCPOS_HAS_FLASH_AREAS);

    if (check_range(printer, "n", command->operands[0], LOGOS, has_fonts ? FONTS : USER_DATA) &&
        command->operands[0] == LOGOS)
        erase_logos(printer);
}

/* 1D 22 55 gives the logos' sectors first; 1D 22 80 gives them after the function 31. */
void run_share_flash(struct printer *printer, const struct escpos_command *command)
{
    enum { SHORT_FORM_OPERANDS = 2, LOGO_AREA = '1', MAX_SECTORS = 22 };
    unsigned sectors = printer->logo_sectors;

    if (command->operand_count == SHORT_FORM_OPERANDS)
        sectors = command->operands[0];
    else if (command->operands[0] == LOGO_AREA)
        sectors = escpos_operand_word(command, 1);
    sectors = MIN(sectors, MAX_SECTORS);
    if (sectors != printer->logo_sectors)
        erase_logos(printer);
    printer->logo_sectors = sectors;
}

/* The real printer may well hold a logo that this job did not bring. */
static void draw_placeholder(struct printer *printer, struct bitmap *box, const char *caption)
{
    box->width = PLACEHOLDER_WIDTH;
    box->rows = PLACEHOLDER_ROWS;
    for (unsigned y = 0; y < box->rows; y++)
        for (unsigned x = 0; x < box->width; x++)
            if (MIN(x, box->width - 1 - x) < 2 || MIN(y, box->rows - 1 - y) < 2)
                bitmap_mark(box, x, y, INK_BLACK);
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

void print_stored(struct printer *printer, const struct bitmap *logo, unsigned number,
                  const char *name, struct cell scale)
{
    struct bitmap box = {0};

    if (!picture_may_print(printer))
        return;
    report(printer, "logo", FIELDS(NUMBER("number", number), NUMBER("known", logo != NULL)),
           "print %s%s", name, logo ? "" : ", which is drawn as a placeholder");
    if (!logo)
        draw_placeholder(printer, &box, name);
    picture_print(printer, logo ? logo : &box, scale.width, scale.height);
    bitmap_clear(&box);
}

static const struct bitmap *find_logo(const struct printer *printer, unsigned number)
{
    const struct bitmap *logo = store_find(printer, RAM_LOGOS, number);

    return logo ? logo : store_find(printer, FLASH_LOGOS, number);
}

static void print_logo(struct printer *printer, unsigned number, unsigned size, bool exchange)
{
    const struct bitmap *logo = find_logo(printer, number);
    struct bitmap exchanged = {0};
    char name[sizeof "logo 4294967295"];

    snprintf(name, sizeof name, "logo %u", number);
    if (logo && exchange) {
        exchange_colors(&exchanged, logo);
        logo = &exchanged;
    }
    print_stored(printer, logo, number, name, (struct cell){1 + (size & 1), 1 + (size >> 1 & 1)});
    bitmap_clear(&exchanged);
}

void run_print_logo(struct printer *printer, const struct escpos_command *command)
{
    const uint8_t *operand = command->operands;

    if (!picture_may_print(printer))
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

#include "virtual/user_glyphs.h"

#include "virtual/geometry.h"
#include "virtual/report.h"
#include "virtual/store.h"

enum {
    RECEIPT_COLUMN_BYTES = 3,
    MAX_TPG_WIDTH = 16,
    SLIP_GLYPH_BYTES = 12,
    SLIP_GLYPH_COLUMNS = 10,
};

/* An Epson keeps a set for each font. */
static enum store receipt_store(const struct printer *printer)
{
    bool compressed = printer->modes.receipt.pitch == ESCPOS_PITCH_COMPRESSED;

    return compressed && !is_tpg(printer) ? COMPRESSED_GLYPHS : STANDARD_GLYPHS;
}

static enum store store_in_use(const struct printer *printer)
{
    return on_receipt(printer) ? receipt_store(printer) : SLIP_GLYPHS;
}

const struct bitmap *user_glyph(struct printer *printer, uint8_t byte)
{
    if (!printer->modes.style.user_glyphs || (byte == ' ' && is_tpg(printer)))
        return NULL;
    return store_find(printer, store_in_use(printer), byte);
}

/* Of twelve columns, the first and last do not print, nor the top bit, nor a dot beside another. */
static void define_slip_glyph(struct printer *printer, unsigned code, const uint8_t *columns)
{
    struct bitmap *glyph =
        store_add(printer, SLIP_GLYPHS, code, (struct cell){SLIP_GLYPH_COLUMNS, SLIP_CELL_ROWS});

    for (unsigned x = 0; x < glyph->width; x++)
        for (unsigned y = 0; y < glyph->rows; y++)
            if (bit_at(columns + 1 + x, 1 + y) && !bitmap_ink(glyph, x - 1, y))
                bitmap_mark(glyph, x, y, INK_BLACK);
}

static void define_receipt_glyphs(struct printer *printer, const struct escpos_command *command)
{
    const uint8_t *data = command->data;
    unsigned most =
        is_tpg(printer) ? MAX_TPG_WIDTH : font_cell(printer, printer->modes.receipt.pitch).width;

    for (unsigned code = command->operands[1]; code <= command->operands[2]; code++) {
        struct cell size = {*data++, 8 * RECEIPT_COLUMN_BYTES};

        if (!check_range(printer, "a character's width", size.width, is_tpg(printer), most))
            return;
        bitmap_load_columns(store_add(printer, receipt_store(printer), code, size), data,
                            INK_BLACK);
        data += (size_t)size.width * RECEIPT_COLUMN_BYTES;
    }
}

void run_define_glyphs(struct printer *printer, const struct escpos_command *command)
{
    unsigned first = command->operands[1];
    unsigned last = command->operands[2];
    unsigned highest = is_tpg(printer) ? UINT8_MAX : '~';

    if (!check_range(printer, "the first code", first, ' ', highest) ||
        !check_range(printer, "the last code", last, first, highest))
        return;
    if (command->operands[0] == 0 && is_tpg(printer)) {
        for (size_t i = 0; i <= last - first; i++)
            define_slip_glyph(printer, first + i, command->data + i * SLIP_GLYPH_BYTES);
    } else if (check_range(printer, "the height", command->operands[0], RECEIPT_COLUMN_BYTES,
                           RECEIPT_COLUMN_BYTES)) {
        define_receipt_glyphs(printer, command);
    }
    /* On an Epson they take the memory of the 1D 2A image. */
    if (!is_tpg(printer))
        store_empty(printer, RAM_LOGOS);
}

void run_drop_glyph(struct printer *printer, const struct escpos_command *command)
{
    store_remove(printer, store_in_use(printer), command->operands[0]);
}

/* A code with no glyph of its own prints the resident one, so copying those is forgetting. */
void run_copy_glyphs(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    store_empty(printer, store_in_use(printer));
}

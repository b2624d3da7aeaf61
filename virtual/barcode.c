#include "virtual/barcode.h"

#include <string.h>
#include <sys/param.h>
#include <zint.h>

#include "virtual/geometry.h"
#include "virtual/picture.h"
#include "virtual/report.h"
#include "virtual/retail_codes.h"
#include "virtual/stamp.h"
#include "virtual/symbol.h"

enum {
    COUNTED = 65,           /* added to a symbology's number for data that is counted */
    TPG_HEIGHT_UNITS = 154, /* to the inch */
    SLIP_HEIGHT_UNITS = 172,
    TPG = 1 << ESCPOS_DIALECT_TPG,
    EPSON = 1 << ESCPOS_DIALECT_EPSON,
    BOTH = TPG | EPSON,
};

enum encoder { BY_ZINT, TWO_WIDTHS, RETAIL, VALUES, BRACES, GS1, STACKED };

static const char digits[] = "0123456789";

static const struct symbology {
    uint8_t number;
    uint8_t dialects;
    bool may_be_terminated;
    const char *name;
    enum encoder encoder;
    int variant;          /* libzint's symbology, or an enum retail_code */
    const char *alphabet; /* NULL leaves it to the encoder */
} symbologies[] = {
    {65, BOTH, true, "UPC-A", RETAIL, RETAIL_UPC_A, digits},
    {66, BOTH, true, "UPC-E", RETAIL, RETAIL_UPC_E, digits},
    {67, BOTH, true, "EAN-13", RETAIL, RETAIL_EAN_13, digits},
    {68, BOTH, true, "EAN-8", RETAIL, RETAIL_EAN_8, digits},
    {69, BOTH, true, "Code 39", TWO_WIDTHS, BARCODE_CODE39,
     "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%+-./"},
    {70, BOTH, true, "ITF", TWO_WIDTHS, BARCODE_C25INTER, digits},
    {71, BOTH, true, "Codabar", TWO_WIDTHS, BARCODE_CODABAR, NULL},
    {72, BOTH, false, "Code 93", BY_ZINT, BARCODE_CODE93, NULL},
    {73, TPG, false, "Code 128", VALUES, 0, NULL},
    {74, TPG, false, "Code 128", BY_ZINT, BARCODE_CODE128, NULL},
    {75, TPG, true, "PDF417", STACKED, 0, NULL},
    {78, TPG, false, "EAN-128", GS1, 0, NULL},
    {79, TPG, false, "PDF417", STACKED, 0, NULL},
    {73, EPSON, false, "Code 128", BRACES, 0, NULL},
    {74, EPSON, false, "EAN-128", GS1, 0, NULL},
    {75, EPSON, false, "DataBar", BY_ZINT, BARCODE_DBAR_OMN, digits},
    {76, EPSON, false, "DataBar", BY_ZINT, BARCODE_DBAR_OMN, digits},
    {77, EPSON, false, "DataBar Limited", BY_ZINT, BARCODE_DBAR_LTD, digits},
    {78, EPSON, false, "DataBar Expanded", BY_ZINT, BARCODE_DBAR_EXP, NULL},
    {79, EPSON, false, "Code 128", BY_ZINT, BARCODE_CODE128, NULL},
};

static bool has_fine_bars(const struct printer *printer)
{
    return escpos_has(&printer->setup.model, ESCPOS_HAS_FINE_BARS);
}

void run_bar_style(struct printer *printer, const struct escpos_command *command)
{
    struct bar_style *bars = &printer->modes.bars;
    const uint8_t *operand = command->operands;

    if (command->id == ESCPOS_CMD_BAR_HEIGHT) {
        bars->height = operand[0];
    } else if (command->id == ESCPOS_CMD_BAR_WIDTH) {
        if (check_setting(printer, "n", operand[0], has_fine_bars(printer) ? 1 : 2, 6))
            bars->module = operand[0];
    } else if (command->id == ESCPOS_CMD_BAR_TEXT) {
        bars->text_above = operand[0] & 1;
        bars->text_below = operand[0] & 2;
    } else if (command->id == ESCPOS_CMD_BAR_TEXT_PITCH) {
        bars->text_pitch = choice_of(command);
    } else if (check_range(printer, "the aspect", operand[1], 1, 100) &&
               check_range(printer, "the row count", operand[2], 3, 90) &&
               check_range(printer, "the column count", operand[3], 7, 30) &&
               check_range(printer, "the module", operand[4], 1, 7) &&
               check_range(printer, "the row height", operand[5], 2, 25)) {
        bars->pdf417.columns = operand[3];
        bars->pdf417.module = operand[4];
        bars->pdf417.row_height = operand[5];
    }
}

static const char *data_problem(const struct symbology *symbology, const uint8_t *data, size_t size)
{
    for (size_t i = 0; symbology->alphabet && i < size; i++)
        if (!data[i] || !strchr(symbology->alphabet, data[i]))
            return "it holds a character that this code lacks";
    return symbology->variant == BARCODE_C25INTER && symbology->encoder == TWO_WIDTHS && size % 2
               ? "it has an odd number of digits"
               : NULL;
}

static bool encode_retail(const struct printer *printer, struct bars *bars, enum retail_code code,
                          const uint8_t *data, size_t size)
{
    uint8_t number[12];

    if (code == RETAIL_UPC_E && !is_tpg(printer) && size >= 6 && size <= 8) {
        size = lengthen_upc(data, size, number);
        data = number;
    }
    return bars_from_number(bars, code, data, size) && !(is_tpg(printer) && bars->problem[0]);
}

/* On an Epson, brackets and spaces show in the caption alone. */
static bool encode_gs1(const struct printer *printer, struct bars *bars, const uint8_t *data,
                       size_t size)
{
    uint8_t kept[UINT8_MAX];
    size_t count = 0;

    for (size_t i = 0; i < size; i++)
        if (is_tpg(printer) || (data[i] != '(' && data[i] != ')' && data[i] != ' '))
            kept[count++] = data[i];
    return bars_from_gs1(bars, kept, count);
}

static bool encode(const struct printer *printer, struct bars *bars,
                   const struct symbology *symbology, const uint8_t *data, size_t size)
{
    if (symbology->variant == BARCODE_CODE39 && size > 2 && data[0] == '*' &&
        data[size - 1] == '*') {
        data++;
        size -= 2;
    }

    const char *problem = data_problem(symbology, data, size);

    if (problem)
        return bars_refuse(bars, problem);
    switch (symbology->encoder) {
    case RETAIL:
        return encode_retail(printer, bars, symbology->variant, data, size);
    case VALUES:
        return bars_from_values(bars, data, size);
    case BRACES:
        return bars_from_braces(bars, data, size);
    case GS1:
        return encode_gs1(printer, bars, data, size);
    default:
        return bars_encode(bars, (struct zint_request){.symbology = symbology->variant}, data,
                           size);
    }
}

static unsigned bar_rows(const struct printer *printer)
{
    unsigned height = printer->modes.bars.height;

    if (!on_receipt(printer))
        return MAX(1, height * ESCPOS_SLIP_Y_DPI / SLIP_HEIGHT_UNITS);
    return is_tpg(printer) ? height * printer->setup.head.dpi / TPG_HEIGHT_UNITS : height;
}

static unsigned module_dots(const struct printer *printer)
{
    if (printer->modes.bars.module)
        return printer->modes.bars.module;
    return on_receipt(printer) && !has_fine_bars(printer) ? 3 : 2;
}

/* One row of the code in dots. Epson's wide elements are about two and a half modules. */
static struct bitmap draw_bars(const struct printer *printer, const struct symbology *symbology,
                               const struct bitmap *modules)
{
    static const unsigned epson_wide_dots[] = {[2] = 5, 8, 10, 13, 16};
    unsigned module = module_dots(printer);
    struct bitmap row = {.width = 2 * modules->width * module, .rows = 1};
    unsigned used = 0;

    for (unsigned x = 0, run; x < modules->width; x += run) {
        enum ink ink = bitmap_ink(modules, x, 0);

        run = 1;
        while (x + run < modules->width && bitmap_ink(modules, x + run, 0) == ink)
            run++;

        bool is_wide = symbology->encoder == TWO_WIDTHS && !is_tpg(printer) && run > 1;
        unsigned end = used + (is_wide ? epson_wide_dots[module] : run * module);

        while (used < end)
            bitmap_mark(&row, used++, 0, ink);
    }

    struct bitmap exact = {.width = used, .rows = 1};

    bitmap_paste(&exact, &row, 0, 0, 1, 1);
    bitmap_clear(&row);
    return exact;
}

static void print_with_captions(struct printer *printer, const struct bitmap *row, const char *text)
{
    const struct bar_style *style = &printer->modes.bars;
    struct cell cell = font_cell(printer, style->text_pitch);
    unsigned top = style->text_above ? cell.height : 0;
    unsigned bottom = top + bar_rows(printer);
    unsigned text_width = style->text_above || style->text_below ? strlen(text) * cell.width : 0;
    struct bitmap picture = {.width = MAX(row->width, MIN(text_width, picture_room(printer))),
                             .rows = bottom + (style->text_below ? cell.height : 0)};

    if (style->text_above)
        draw_caption(printer, &picture, 0, text, style->text_pitch);
    bitmap_paste(&picture, row, (picture.width - row->width) / 2, top, 1, bar_rows(printer));
    if (style->text_below)
        draw_caption(printer, &picture, bottom, text, style->text_pitch);
    picture_print(printer, &picture, 1, 1);
    bitmap_clear(&picture);
}

/* For a code that it cannot print, an Epson feeds the code's height. */
static void feed_instead(struct printer *printer)
{
    if (!is_tpg(printer))
        picture_print(printer, &(struct bitmap){.rows = bar_rows(printer)}, 1, 1);
}

static void print_bars(struct printer *printer, const struct symbology *symbology,
                       const struct bars *bars)
{
    struct bitmap row = draw_bars(printer, symbology, &bars->modules);

    if (bars->problem[0])
        warning(printer, "this %s will not scan: %s", symbology->name, bars->problem);
    if (announce_code(printer, symbology->name, bars->text, row.width))
        print_with_captions(printer, &row, bars->text);
    else
        feed_instead(printer);
    bitmap_clear(&row);
}

static void print_code(struct printer *printer, const struct symbology *symbology,
                       const struct escpos_command *command)
{
    struct bars bars = {0};

    if (encode(printer, &bars, symbology, command->data, command->data_size)) {
        print_bars(printer, symbology, &bars);
    } else {
        violation(printer, "bad %s data: %s", symbology->name, bars.problem);
        if (symbology->encoder == BRACES)
            printer->unread = command->data_size - bars.accepted;
        else
            feed_instead(printer);
    }
    bitmap_clear(&bars.modules);
}

static const struct symbology *find_symbology(const struct printer *printer, unsigned number)
{
    for (size_t i = 0; i < G_N_ELEMENTS(symbologies); i++) {
        const struct symbology *symbology = &symbologies[i];

        if ((symbology->dialects & 1U << printer->setup.model.dialect) &&
            (symbology->number == number ||
             (symbology->may_be_terminated && symbology->number == number + COUNTED)))
            return symbology;
    }
    return NULL;
}

void run_bar_code(struct printer *printer, const struct escpos_command *command)
{
    const struct symbology *symbology = find_symbology(printer, command->operands[0]);

    if (!symbology)
        violation(printer, "bad operand: there is no symbology %u", command->operands[0]);
    if (!symbology || !picture_may_print(printer))
        printer->unread = is_tpg(printer) ? 0 : command->length - command->code_length - 1;
    else if (symbology->encoder == STACKED)
        print_pdf417(printer, command->data, command->data_size);
    else
        print_code(printer, symbology, command);
}

#include "virtual/barcode.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>
#include <zint.h>

#include "virtual/bars.h"
#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/mechanism.h"
#include "virtual/report.h"
#include "virtual/symbol.h"
#include "virtual/text.h"

enum {
    UPC_A,
    UPC_E,
    EAN_13,
    EAN_8,
    CODE_39,
    ITF,
    CODABAR,
    CODE_93,
    CODE_128,
    CODE_128_AUTO,
    PDF417,
    EAN_128 = 13,
    LONG_PDF417,
    SYMBOLOGY_COUNT,
    COUNTED = 65,           /* added to the above for data that is counted, not terminated */
    TPG_HEIGHT_UNITS = 154, /* to the inch */
    SLIP_HEIGHT_UNITS = 172,
};

static const char digits[] = "0123456789";

static const struct symbology {
    const char *name;
    int zint;
    const char *alphabet; /* NULL leaves it to libzint */
    unsigned length;      /* without the check digit, if fixed */
    int zint_checked;     /* with it */
} symbologies[SYMBOLOGY_COUNT] = {
    [UPC_A] = {"UPC-A", BARCODE_UPCA, digits, 11, BARCODE_UPCA_CHK},
    [UPC_E] = {"UPC-E", BARCODE_UPCE, digits, 11, BARCODE_UPCE_CHK},
    [EAN_13] = {"EAN-13", BARCODE_EANX, digits, 12, BARCODE_EANX_CHK},
    [EAN_8] = {"EAN-8", BARCODE_EANX, digits, 7, BARCODE_EANX_CHK},
    [CODE_39] = {.name = "Code 39", BARCODE_CODE39, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%+-./"},
    [ITF] = {.name = "ITF", BARCODE_C25INTER, digits},
    [CODABAR] = {.name = "Codabar", BARCODE_CODABAR},
    [CODE_93] = {.name = "Code 93", BARCODE_CODE93},
    [CODE_128] = {.name = "Code 128"},
    [CODE_128_AUTO] = {.name = "Code 128", BARCODE_CODE128},
    [PDF417] = {.name = "PDF417"},
    [EAN_128] = {.name = "EAN-128"},
    [LONG_PDF417] = {.name = "PDF417"},
};

void run_bar_style(struct printer *printer, const struct escpos_command *command)
{
    struct bar_style *bars = &printer->modes.bars;
    const uint8_t *operand = command->operands;

    if (command->id == ESCPOS_CMD_BAR_HEIGHT) {
        bars->height = operand[0];
    } else if (command->id == ESCPOS_CMD_BAR_WIDTH) {
        bars->module = choice_of(command);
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
        bars->pdf417_columns = operand[3];
        bars->pdf417_module = operand[4];
        bars->pdf417_row_height = operand[5];
    }
}

/* The printer takes the UPC-A number and drops its zeros. Returns the short form's length, or 0. */
static size_t shorten_upc(const uint8_t *number, size_t size, uint8_t shortened[8])
{
    /* For each of the eleven digits: 0 if it must be zero, or its place in the short form. */
    static const struct {
        char places[12];
        char last; /* the short form's last digit, where none is placed there */
    } forms[] = {
        {"12370000456", 0}, {"12340000056", '3'}, {"12345000006", '4'}, {"12345600007", 0}};

    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        bool fits = true;

        shortened[6] = forms[i].last;
        shortened[7] = number[size - 1];
        for (size_t digit = 0; digit < 11; digit++)
            if (forms[i].places[digit] == '0')
                fits = fits && number[digit] == '0';
            else
                shortened[forms[i].places[digit] - '1'] = number[digit];
        if (fits && (i > 0 || shortened[6] <= '2'))
            return size - 4;
    }
    return 0;
}

static bool encode_ean_128(struct bars *bars, const uint8_t *data, size_t size)
{
    uint8_t text[UINT8_MAX] = "{C{1";
    size_t used = strlen((const char *)text);
    size_t i = 0;

    for (; i + 1 < size && isdigit(data[i]) && isdigit(data[i + 1]); i += 2)
        text[used++] = (data[i] - '0') * 10 + data[i + 1] - '0';
    if (i < size) {
        text[used++] = '{';
        text[used++] = 'B';
    }
    while (i < size && used < sizeof text)
        text[used++] = data[i++];
    return bars_from_braces(bars, text, used);
}

static const char *data_problem(unsigned kind, const uint8_t *data, size_t size)
{
    const struct symbology *symbology = &symbologies[kind];

    for (size_t i = 0; symbology->alphabet && i < size; i++)
        if (!data[i] || !strchr(symbology->alphabet, data[i]))
            return "it holds a character that this code lacks";
    if (symbology->length && size != symbology->length && size != symbology->length + 1)
        return "it has the wrong number of digits";
    return kind == ITF && size % 2 ? "it has an odd number of digits" : NULL;
}

static bool encode(const struct printer *printer, struct bars *bars, unsigned kind,
                   const uint8_t *data, size_t size)
{
    const struct symbology *symbology = &symbologies[kind];
    bool checked = symbology->length && size > symbology->length;
    uint8_t shortened[8];

    if (kind == CODE_128)
        return (is_tpg(printer) ? bars_from_values : bars_from_braces)(bars, data, size);
    if (kind == EAN_128)
        return encode_ean_128(bars, data, size);
    if (kind == CODE_39 && size > 2 && data[0] == '*' && data[size - 1] == '*') {
        data++;
        size -= 2;
    }

    const char *problem = data_problem(kind, data, size);

    if (!problem && kind == UPC_E) {
        size = shorten_upc(data, size, shortened);
        data = shortened;
        problem = size ? NULL : "that number has no short form";
    }
    if (problem) {
        snprintf(bars->problem, sizeof bars->problem, "%s", problem);
        return false;
    }
    return bars_encode(bars, checked ? symbology->zint_checked : symbology->zint, 0, 0, data, size);
}

static unsigned bar_rows(const struct printer *printer)
{
    unsigned height = printer->modes.bars.height;

    if (!on_receipt(printer))
        return MAX(1, height * ESCPOS_SLIP_Y_DPI / SLIP_HEIGHT_UNITS);
    return is_tpg(printer) ? height * printer->setup.head.dpi / TPG_HEIGHT_UNITS : height;
}

static void print_caption(struct printer *printer, const char *text, unsigned bars_width)
{
    enum escpos_pitch pitch = printer->modes.bars.text_pitch;
    struct cell cell = font_cell(printer, pitch);
    struct bitmap caption = {.width = MAX(bars_width, strlen(text) * cell.width),
                             .rows = cell.height};

    draw_caption(printer, &caption, 0, text, pitch);
    paper_stamp(printer, &caption, 1, 1);
    bitmap_clear(&caption);
}

static void print_bars(struct printer *printer, const char *name, const struct bars *bars)
{
    const struct bar_style *style = &printer->modes.bars;
    unsigned module = style->module ? style->module : on_receipt(printer) ? 3 : 2;
    unsigned width = bars->modules.width * module;

    if (!announce_code(printer, name, bars->text, width))
        return;
    if (style->text_above)
        print_caption(printer, bars->text, width);
    paper_stamp(printer, &bars->modules, module, bar_rows(printer));
    if (style->text_below)
        print_caption(printer, bars->text, width);
}

static bool is_known(const struct printer *printer, unsigned number)
{
    unsigned kind = number >= COUNTED ? number - COUNTED : number;

    if (number < COUNTED && kind > CODABAR)
        return kind == PDF417 && is_tpg(printer);
    if (!is_tpg(printer))
        return kind <= CODE_128;
    return kind < SYMBOLOGY_COUNT && symbologies[kind].name;
}

void run_bar_code(struct printer *printer, const struct escpos_command *command)
{
    unsigned number = command->operands[0];
    unsigned kind = number >= COUNTED ? number - COUNTED : number;
    struct bars bars = {0};

    if (!line_check_empty(printer))
        return;
    if (!is_tpg(printer) && number > COUNTED + CODE_128 && kind < SYMBOLOGY_COUNT)
        run_undrawn(printer, command);
    else if (!is_known(printer, number))
        violation(printer, "bad operand: there is no symbology %u", number);
    else if (kind == PDF417 || kind == LONG_PDF417)
        print_pdf417(printer, command->data, command->data_size);
    else if (encode(printer, &bars, kind, command->data, command->data_size))
        print_bars(printer, symbologies[kind].name, &bars);
    else
        violation(printer, "bad %s data: %s", symbologies[kind].name, bars.problem);
    bitmap_clear(&bars.modules);
}

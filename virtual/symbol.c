#include "virtual/symbol.h"

#include <string.h>
#include <zint.h>

#include "virtual/bars.h"
#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/mechanism.h"
#include "virtual/report.h"
#include "virtual/track.h"

enum {
    KIND_PDF417 = '0',
    KIND_QR = '1',
    SET_MODEL = 'A',
    SET_MODULE = 'C',
    SET_LEVEL = 'E',
    STORE = 'P',
    PRINT = 'Q',
    HEADER = 3, /* the kind, the function and its first operand */
    MAX_PDF417_DATA = 2799,
};

bool announce_code(struct printer *printer, const char *name, const char *text, unsigned width)
{
    if (width > area_width(printer)) {
        violation(printer, "this %s is too wide to print: %u dots, where %u fit", name, width,
                  area_width(printer));
        return false;
    }
    report_quietly(printer, "barcode",
                   FIELDS(TEXT("symbology", name), TEXT("data", text),
                          NUMBER("row", head_row(printer)), NUMBER("width", width)));
    return true;
}

struct matrix {
    const char *name;
    int zint;
    int level;
    int columns;
    struct cell module;
};

static void print_matrix(struct printer *printer, const struct matrix *matrix, const uint8_t *data,
                         size_t size)
{
    struct bars bars = {0};

    if (bars_encode(&bars, matrix->zint, matrix->level, matrix->columns, data, size)) {
        bars_set_text(&bars, data, size);
        if (announce_code(printer, matrix->name, bars.text,
                          bars.modules.width * matrix->module.width))
            paper_stamp(printer, &bars.modules, matrix->module.width, matrix->module.height);
    } else {
        violation(printer, "bad %s data: %s", matrix->name, bars.problem);
    }
    bitmap_clear(&bars.modules);
}

void print_pdf417(struct printer *printer, const uint8_t *data, size_t size)
{
    const struct bar_style *style = &printer->modes.bars;
    const struct matrix matrix = {"PDF417", BARCODE_PDF417, .columns = style->pdf417_columns,
                                  .module = {style->pdf417_module, style->pdf417_row_height}};

    if (!on_receipt(printer))
        violation(printer, "the %s station has no PDF417", station_name(printer->status.station));
    else if (check_range(printer, "the length", size, 1, MAX_PDF417_DATA))
        print_matrix(printer, &matrix, data, size);
}

static void print_qr(struct printer *printer)
{
    const struct bar_style *style = &printer->modes.bars;
    const struct matrix matrix = {"QR", BARCODE_QRCODE, .level = 1 + style->qr_level,
                                  .module = {style->qr_module, style->qr_module}};

    if (line_check_empty(printer))
        print_matrix(printer, &matrix, printer->symbol, printer->symbol_size);
}

static bool check_form(struct printer *printer, const struct escpos_command *command,
                       unsigned length, unsigned least, unsigned most)
{
    return check_range(printer, "the length", command->data_size, length, length) &&
           check_range(printer, "n", command->data[2], least, most);
}

static void store_symbol(struct printer *printer, const struct escpos_command *command)
{
    size_t size = command->data_size - HEADER;

    if (check_range(printer, "m", command->data[2], '0', '0') &&
        check_range(printer, "the data's length", size, 1, MAX_SYMBOL_DATA)) {
        memcpy(printer->symbol, command->data + HEADER, size);
        printer->symbol_size = size;
    }
}

static void run_qr(struct printer *printer, const struct escpos_command *command)
{
    uint8_t function = command->data[1];

    if (function == STORE) {
        store_symbol(printer, command);
    } else if (function == SET_MODEL) {
        check_form(printer, command, HEADER + 1, '1', '2');
    } else if (function == SET_MODULE) {
        if (check_form(printer, command, HEADER, 1, 16))
            printer->modes.bars.qr_module = command->data[2];
    } else if (function == SET_LEVEL) {
        if (check_form(printer, command, HEADER, '0', '3'))
            printer->modes.bars.qr_level = command->data[2] - '0';
    } else if (function != PRINT) {
        violation(printer, "bad operand: there is no QR function %u", function);
    } else if (check_form(printer, command, HEADER, '0', '0')) {
        print_qr(printer);
    }
}

void run_symbol(struct printer *printer, const struct escpos_command *command)
{
    if (!check_range(printer, "the length", command->data_size, HEADER, UINT16_MAX))
        return;
    if (command->data[0] == KIND_QR)
        run_qr(printer, command);
    else if (is_tpg(printer))
        violation(printer, "bad operand: only QR codes are sent this way");
    else if (command->data[0] == KIND_PDF417 && command->data[1] == STORE)
        store_symbol(printer, command);
    else if (command->data[0] == KIND_PDF417 && command->data[1] == PRINT)
        print_pdf417(printer, printer->symbol, printer->symbol_size);
    else if (command->data[1] == PRINT)
        run_undrawn(printer, command);
}

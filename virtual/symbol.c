#include "virtual/symbol.h"

#include <string.h>
#include <zint.h>

#include "virtual/bars.h"
#include "virtual/picture.h"
#include "virtual/report.h"
#include "virtual/track.h"

/* The first byte of 1D 28 6B's data, less '0'. */
enum kind { KIND_PDF417, KIND_QR, KIND_AZTEC = 5, KIND_DATA_MATRIX };

enum {
    SET_MODEL = 'A',   /* QR */
    SET_COLUMNS = 'A', /* PDF417, like the next */
    SET_ROWS = 'B',
    SET_MODULE = 'C',
    SET_ROW_HEIGHT = 'D',
    SET_LEVEL = 'E',
    SET_TRUNCATED = 'F',
    STORE = 'P',
    PRINT = 'Q',
    ASK_SIZE = 'R',
    HEADER = 3, /* the kind, the function and its first operand */
    MAX_PDF417_DATA = 2799,
    MAX_PDF417_COLUMNS = 30,
    PDF417_COLUMN = 17, /* modules */
};

bool announce_code(struct printer *printer, const char *name, const char *text, unsigned width)
{
    if (width > picture_room(printer)) {
        violation(printer, "this %s is too wide to print: %u dots, where %u fit", name, width,
                  picture_room(printer));
        return false;
    }
    report_quietly(printer, "barcode",
                   FIELDS(TEXT("symbology", name), TEXT("data", text),
                          NUMBER("row", head_row(printer)), NUMBER("width", width)));
    return true;
}

/* Takes the modules. */
static void print_matrix(struct printer *printer, const char *name, struct bars *bars,
                         struct cell module)
{
    if (!bars->modules.width)
        violation(printer, "bad %s data: %s", name, bars->problem);
    else if (picture_may_print(printer) &&
             announce_code(printer, name, bars->text, bars->modules.width * module.width))
        picture_print(printer, &bars->modules, module.width, module.height);
    bitmap_clear(&bars->modules);
}

static struct bars encode(struct zint_request request, const uint8_t *data, size_t size)
{
    struct bars bars = {0};

    bars_encode(&bars, request, data, size);
    bars_set_text(&bars, data, size);
    return bars;
}

/* Epson's table, from the number of correcting words that the ratio asks for. A word holds about
 * two characters. */
static int pdf417_level(const struct pdf417_style *style, size_t size)
{
    static const size_t most_words[] = {3, 10, 20, 45, 100, 200, 400};
    size_t words = (size / 2 + 1) * style->tenths / 10;
    size_t step = 0;

    while (step < G_N_ELEMENTS(most_words) && words > most_words[step])
        step++;
    return (int)(style->tenths ? 1 + step : style->level);
}

void print_pdf417(struct printer *printer, const uint8_t *data, size_t size)
{
    const struct pdf417_style *style = &printer->modes.bars.pdf417;
    struct zint_request request = {style->truncated ? BARCODE_PDF417COMP : BARCODE_PDF417,
                                   is_tpg(printer) ? 0 : 1 + pdf417_level(style, size),
                                   (int)style->columns, (int)style->rows};
    struct cell module = {style->module, style->row_height * (is_tpg(printer) ? 1 : style->module)};

    if (!on_receipt(printer)) {
        violation(printer, "the %s station has no PDF417", station_name(printer->status.station));
        return;
    }
    if (!check_range(printer, "the length", size, 1, MAX_PDF417_DATA))
        return;

    struct bars bars = encode(request, data, size);

    /* Left to itself, an Epson takes no more columns than fit. */
    request.columns = (int)((picture_room(printer) / module.width - 1) / PDF417_COLUMN) -
                      (style->truncated ? 2 : 4);
    if (!style->columns && bars.modules.width * module.width > picture_room(printer) &&
        request.columns >= 1 && request.columns <= MAX_PDF417_COLUMNS) {
        bitmap_clear(&bars.modules);
        bars = encode(request, data, size);
    }
    print_matrix(printer, "PDF417", &bars, module);
}

/* libzint counts a QR code's levels from 1. */
static struct zint_request qr_request(bool micro, unsigned level)
{
    return (struct zint_request){.symbology = micro ? BARCODE_MICROQR : BARCODE_QRCODE,
                                 .level = (int)level + 2};
}

static void print_square(struct printer *printer, const char *name, struct zint_request request,
                         unsigned module, const uint8_t *data, size_t size)
{
    struct bars bars = encode(request, data, size);

    print_matrix(printer, name, &bars, (struct cell){module, module});
}

static void print_stored_symbol(struct printer *printer, enum kind kind)
{
    const struct bar_style *style = &printer->modes.bars;
    const struct symbol_data *data = &printer->symbols[kind];
    struct zint_request request = {.symbology =
                                       kind == KIND_AZTEC ? BARCODE_AZTEC : BARCODE_DATAMATRIX};

    if (kind == KIND_PDF417)
        print_pdf417(printer, data->bytes, data->size);
    else if (kind == KIND_QR)
        print_square(printer, style->micro_qr ? "Micro QR" : "QR",
                     qr_request(style->micro_qr, style->qr_level), style->modules[kind],
                     data->bytes, data->size);
    else if (kind == KIND_AZTEC || kind == KIND_DATA_MATRIX)
        print_square(printer, kind == KIND_AZTEC ? "Aztec" : "Data Matrix", request,
                     style->modules[kind], data->bytes, data->size);
    else
        report_undrawn(printer, "MaxiCode, stacked DataBar or composite code");
}

/* Checks the command's length, and its operand `index`. */
static bool check_form(struct printer *printer, unsigned length, size_t index, unsigned least,
                       unsigned most)
{
    return check_range(printer, "the length", printer->command->data_size, length, length) &&
           check_setting(printer, "n", printer->command->data[index], least, most);
}

static void set_number(struct printer *printer, unsigned *setting, unsigned least, unsigned most)
{
    if (check_form(printer, HEADER, 2, least, most))
        *setting = printer->command->data[2];
}

static void set_qr(struct printer *printer, const uint8_t *data)
{
    enum { MODEL_1 = '1', MODEL_2, MICRO };
    struct bar_style *style = &printer->modes.bars;

    if (data[1] == SET_MODULE) {
        set_number(printer, &style->modules[KIND_QR], 1, 16);
    } else if (data[1] == SET_MODEL) {
        if (check_form(printer, HEADER + 1, 2, MODEL_1, is_tpg(printer) ? MODEL_2 : MICRO))
            style->micro_qr = data[2] == MICRO;
    } else if (data[1] != SET_LEVEL) {
        warning(printer, "bad operand: there is no QR function %u", data[1]);
    } else if (check_form(printer, HEADER, 2, '0', '3')) {
        style->qr_level = data[2] - '0';
    }
}

static void set_pdf417_level(struct printer *printer, const uint8_t *data)
{
    struct pdf417_style *style = &printer->modes.bars.pdf417;
    bool by_ratio = data[2] == '1';

    if (!check_form(printer, HEADER + 1, 3, by_ratio ? 1 : '0', by_ratio ? 40 : '8'))
        return;
    style->tenths = by_ratio ? data[3] : 0;
    style->level = by_ratio ? 0 : data[3] - '0';
}

static void set_pdf417(struct printer *printer, const uint8_t *data)
{
    struct pdf417_style *style = &printer->modes.bars.pdf417;

    if (data[1] == SET_COLUMNS)
        set_number(printer, &style->columns, 0, MAX_PDF417_COLUMNS);
    else if (data[1] == SET_ROWS)
        set_number(printer, &style->rows, data[2] ? 3 : 0, 90);
    else if (data[1] == SET_MODULE)
        set_number(printer, &style->module, 2, 8);
    else if (data[1] == SET_ROW_HEIGHT)
        set_number(printer, &style->row_height, 2, 8);
    else if (data[1] == SET_LEVEL)
        set_pdf417_level(printer, data);
    else if (data[1] != SET_TRUNCATED)
        warning(printer, "bad operand: there is no PDF417 function %u", data[1]);
    else if (check_form(printer, HEADER, 2, 0, 1))
        style->truncated = data[2];
}

static void store_symbol(struct printer *printer, struct symbol_data *symbol,
                         const struct escpos_command *command)
{
    size_t size = command->data_size - HEADER;

    if (check_range(printer, "m", command->data[2], '0', '0') &&
        check_range(printer, "the data's length", size, 1, MAX_SYMBOL_DATA)) {
        memcpy(symbol->bytes, command->data + HEADER, size);
        symbol->size = size;
    }
}

void run_symbol(struct printer *printer, const struct escpos_command *command)
{
    const uint8_t *data = command->data;

    if (!check_range(printer, "the length", command->data_size, HEADER, UINT16_MAX) ||
        !check_range(printer, "the kind of code", data[0], is_tpg(printer) ? '0' + KIND_QR : '0',
                     '0' + (is_tpg(printer) ? KIND_QR : KIND_DATA_MATRIX)))
        return;

    enum kind kind = data[0] - '0';

    if (data[1] == STORE) {
        store_symbol(printer, &printer->symbols[kind], command);
    } else if (data[1] == PRINT || (data[1] == ASK_SIZE && !is_tpg(printer))) {
        if (check_form(printer, HEADER, 2, '0', '0') && data[1] == PRINT)
            print_stored_symbol(printer, kind);
    } else if (kind == KIND_QR) {
        set_qr(printer, data);
    } else if (kind == KIND_PDF417) {
        set_pdf417(printer, data);
    } else if (data[1] == SET_MODULE) {
        set_number(printer, &printer->modes.bars.modules[kind], 2, 16);
    }
}

/* 1B 5A gives a version, which is left to the data here, a level and a module. */
void run_clone_symbol(struct printer *printer, const struct escpos_command *command)
{
    static const char levels[] = {'L', 'M', 'Q', 'H'};
    enum clone_symbol *kind = &printer->modes.bars.clone_kind;

    if (command->id == ESCPOS_CMD_CLONE_SYMBOL_KIND) {
        *kind = choice_of(command);
        return;
    }

    const char *letter = memchr(levels, command->operands[1], sizeof levels);
    unsigned level = letter ? letter - levels : command->operands[1] % 4;
    unsigned module = command->operands[2];

    if (*kind == CLONE_PDF417)
        print_pdf417(printer, command->data, command->data_size);
    else if (*kind == CLONE_DATA_MATRIX)
        report_undrawn(printer, "Data Matrix");
    else if (check_range(printer, "the module", module, 1, 16))
        print_square(printer, "QR", qr_request(false, level), module, command->data,
                     command->data_size);
}

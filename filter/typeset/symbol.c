#include "filter/typeset/symbol.h"

#include <zint.h>

enum {
    SHORT_DIGITS = 8, /* of UPC-E and EAN-8, with the check digit */
    EAN_13_DIGITS = 13,
    CODE_128_CHARACTER = 11, /* modules */
    CODE_128_FRAME = 35,     /* start, check and stop */
    MAX_QR_SIZE = 7089,
    MAX_QR_MODULES = 177,
};

/* The patterns are stricter than libzint, which pads short numbers and changes case. */
static const struct kind {
    const char *name;
    int zint;
    bool two_widths;
    const char *pattern;
    const char *rule;
} kinds[] = {
    [ESCPOS_UPC_A] = {"UPC-A", BARCODE_UPCA, false, "[0-9]{11,12}",
                      "11 or 12 digits, or 7 or 8 for UPC-E"},
    [ESCPOS_UPC_E] = {"UPC-E", BARCODE_UPCE, false, "0[0-9]{6,7}", "7 or 8 digits, the first a 0"},
    [ESCPOS_EAN_13] = {"EAN-13", BARCODE_EANX, false, "[0-9]{12,13}",
                       "12 or 13 digits, or 7 or 8 for EAN-8"},
    [ESCPOS_EAN_8] = {"EAN-8", BARCODE_EANX, false, "[0-9]{7,8}",
                      "7 or 8 digits, or 12 or 13 for EAN-13"},
    [ESCPOS_CODE_39] = {"Code 39", BARCODE_CODE39, true, "[-0-9A-Z. $/+%]+",
                        "capitals, digits, spaces and - . $ / + %"},
    [ESCPOS_ITF] = {"ITF", BARCODE_C25INTER, true, "[0-9][0-9](?:[0-9][0-9]){0,100}",
                    "an even number of digits"},
    [ESCPOS_CODABAR] = {"Codabar", BARCODE_CODABAR, true, "[A-D][-0-9$:/.+]+[A-D]",
                        "digits and - $ : / . + between two of the letters A to D"},
    [ESCPOS_CODE_93] = {"Code 93", BARCODE_CODE93, false, "[[:ascii:]]+", "ASCII characters"},
    [ESCPOS_CODE_128] = {"Code 128", BARCODE_CODE128, false, "[[:ascii:]]+", "ASCII characters"},
    [ESCPOS_QR] = {"QR", BARCODE_QRCODE, false, "(?s).+", "at least one character"},
};

static enum escpos_symbology normalize(enum escpos_symbology symbology, GString *data)
{
    if (symbology == ESCPOS_CODABAR)
        g_string_ascii_up(data);
    if (symbology == ESCPOS_CODE_39 && g_str_has_prefix(data->str, "*"))
        g_string_erase(data, 0, 1);
    if (symbology == ESCPOS_CODE_39 && data->len > 0 && data->str[data->len - 1] == '*')
        g_string_truncate(data, data->len - 1);
    if (symbology == ESCPOS_UPC_A && data->len <= SHORT_DIGITS)
        return ESCPOS_UPC_E;
    if (symbology == ESCPOS_EAN_13 && data->len <= SHORT_DIGITS)
        return ESCPOS_EAN_8;
    return symbology;
}

static bool follows_rule(const struct kind *kind, const GString *data)
{
    g_autofree char *pattern = g_strdup_printf("\\A%s\\z", kind->pattern);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);

    return g_regex_match_full(regex, data->str, data->len, 0, 0, NULL, NULL);
}

/* One byte a module. */
static int encode(struct zint_symbol *zint, const void *data, size_t size)
{
    zint->scale = 0.5f;
    zint->show_hrt = 0;
    zint->input_mode = DATA_MODE;
    zint->output_options = OUT_BUFFER_INTERMEDIATE | BARCODE_NO_QUIET_ZONES;
    return ZBarcode_Encode_and_Buffer(zint, data, MIN(size, MAX_QR_SIZE + 1), 0);
}

static bool encode_symbol(struct symbol *symbol, unsigned level, const GString *data,
                          struct report *report)
{
    struct zint_symbol *zint = symbol->zint;

    zint->symbology = kinds[symbol->symbology].zint;
    if (zint->symbology == BARCODE_EANX &&
        (data->len == SHORT_DIGITS || data->len == EAN_13_DIGITS))
        zint->symbology = BARCODE_EANX_CHK;
    if (symbol->symbology == ESCPOS_QR)
        zint->option_1 = level + 1;
    if (encode(zint, data->str, data->len) >= ZINT_ERROR) {
        const char *after_number = strstr(zint->errtxt, ": ");

        return REPORT_SKIP(report, "\"%.40s\" is not valid %s data: %s", data->str, symbol->name,
                           after_number ? after_number + 2 : zint->errtxt);
    }
    symbol->width = MIN(zint->width, zint->bitmap_width);
    symbol->height = zint->rows;
    return true;
}

bool symbol_make(struct symbol *symbol, const struct escpos_code *code, GString *data,
                 struct report *report)
{
    enum escpos_symbology symbology = normalize(code->symbology, data);
    const struct kind *kind = &kinds[symbology];

    if (!follows_rule(kind, data))
        return REPORT_SKIP(report, "\"%.40s\" is not valid %s data, which is %s", data->str,
                           kind->name, kind->rule);
    *symbol = (struct symbol){symbology, kind->name, kind->two_widths, .zint = ZBarcode_Create()};
    if (!symbol->zint)
        return FAIL("Out of memory");
    if (encode_symbol(symbol, code->level, data, report))
        return true;
    symbol_free(symbol);
    return false;
}

bool symbol_is_dark(const struct symbol *symbol, unsigned x, unsigned y)
{
    return symbol->zint->bitmap[y * symbol->zint->bitmap_width + x] == '1';
}

const char *symbol_caption(const struct symbol *symbol)
{
    return (const char *)symbol->zint->text;
}

/* As if no part of the data could be packed. */
static unsigned widest_qr(const struct symbol *symbol, size_t size)
{
    g_autofree char *bytes = g_strnfill(size, 'a');
    struct zint_symbol *zint = ZBarcode_Create();
    unsigned width = MAX_QR_MODULES;

    if (zint) {
        zint->symbology = BARCODE_QRCODE;
        zint->option_1 = symbol->zint->option_1;
        if (encode(zint, bytes, size) < ZINT_ERROR)
            width = zint->width;
        ZBarcode_Delete(zint);
    }
    return width;
}

unsigned symbol_widest(const struct symbol *symbol, size_t size)
{
    if (symbol->symbology == ESCPOS_QR)
        return widest_qr(symbol, size);
    if (symbol->symbology == ESCPOS_CODE_128)
        return CODE_128_CHARACTER * size + CODE_128_FRAME;
    if (!symbol->two_widths)
        return symbol->width;

    unsigned width = 0;

    /* No standard lets a wide element pass three modules. */
    for (unsigned x = 0, run; x < symbol->width; x += run) {
        run = symbol_run(symbol, x, 0);
        width += run > 1 ? 3 : 1;
    }
    return width;
}

unsigned symbol_run(const struct symbol *symbol, unsigned x, unsigned y)
{
    unsigned run = 1;

    while (x + run < symbol->width &&
           symbol_is_dark(symbol, x + run, y) == symbol_is_dark(symbol, x, y))
        run++;
    return run;
}

void symbol_free(struct symbol *symbol)
{
    ZBarcode_Delete(symbol->zint);
}

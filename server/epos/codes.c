#include "server/epos/codes.h"

/* Turns \xnn and \\ into their bytes, in place. */
static const uint8_t *unescape(GString *content)
{
    const char *from = content->str;
    size_t size = 0;

    for (; *from; from++) {
        char byte = *from;

        if (byte == '\\' && from[1] == '\\') {
            from++;
        } else if (byte == '\\' && from[1] == 'x' && g_ascii_isxdigit(from[2]) &&
                   g_ascii_isxdigit(from[3])) {
            byte = (char)(g_ascii_xdigit_value(from[2]) << 4 | g_ascii_xdigit_value(from[3]));
            from += 3;
        }
        content->str[size++] = byte;
    }
    return (const uint8_t *)g_string_truncate(content, size)->str;
}

static int required_type(struct epos_element *element, const char *types)
{
    if (!element_value(element, "type"))
        element_fail(element, "type is missing");
    return element_choice(element, "type", types, 0);
}

void codes_print_bar_code(struct epos_printout *printout, struct epos_element *element)
{
    enum { EAN_13 = 2, JAN_13 = 15, DEFAULT_MODULE = 3, DEFAULT_HEIGHT = 162 };
    int type = required_type(
        element, "upc_a upc_e ean13 ean8 code39 itf codabar code93 code128 gs1_128 "
                 "gs1_databar_omnidirectional gs1_databar_truncated gs1_databar_limited "
                 "gs1_databar_expanded code128_auto jan13 jan8");
    int module = element_number(element, "width", 0, 255, DEFAULT_MODULE);
    int height = element_number(element, "height", 0, 255, DEFAULT_HEIGHT);
    const uint8_t *data = unescape(element->content);
    struct escpos_buffer *out = &printout->out;

    printout_begin_block(printout);
    printout_align(printout, element);
    epos_put(out, EPOS_BAR_TEXT, element_choice(element, "hri", "none above below both", 0));
    epos_put(out, EPOS_BAR_TEXT_FONT, element_font(element, 0));
    epos_put(out, EPOS_BAR_MODULE, CLAMP(module, 2, 6));
    epos_put(out, EPOS_BAR_HEIGHT, height ? height : DEFAULT_HEIGHT);
    printout->codes_left_out += !epos_bar_code(out, type < JAN_13 ? type : type - JAN_13 + EAN_13,
                                               data, element->content->len);
}

/* A level that belongs to another kind of symbol means the default. */
static int level_of(struct epos_element *element, enum epos_symbol_kind kind)
{
    enum { QR_LEVELS = 4, DEFAULT = 13 };
    const char *text = element_value(element, "level");

    if (text && g_ascii_isdigit(*text)) {
        int percent = element_number(element, "level", 0, 255, ABSENT);

        return kind == EPOS_AZTEC && percent >= 5 && percent <= 95 ? percent : ABSENT;
    }

    int level = element_choice(element, "level",
                               "level_l level_m level_q level_h level_0 level_1 level_2 level_3 "
                               "level_4 level_5 level_6 level_7 level_8 default",
                               DEFAULT);

    if (level < QR_LEVELS)
        return kind == EPOS_QR ? level : ABSENT;
    return kind == EPOS_PDF417 && level != DEFAULT ? level - QR_LEVELS : ABSENT;
}

static unsigned within(int value, int least, int most)
{
    return value >= least && value <= most ? value : 0;
}

void codes_print_symbol(struct epos_printout *printout, struct epos_element *element)
{
    static const struct {
        enum epos_symbol_kind kind;
        unsigned variant;
    } types[] = {
        {EPOS_QR, 1},       {EPOS_QR, 2},       {EPOS_QR, 3},       {EPOS_PDF417, 0},
        {EPOS_PDF417, 1},   {EPOS_MAXICODE, 2}, {EPOS_MAXICODE, 3}, {EPOS_MAXICODE, 4},
        {EPOS_MAXICODE, 5}, {EPOS_MAXICODE, 6}, {EPOS_DATABAR, 0},  {EPOS_DATABAR, 1},
        {EPOS_DATABAR, 2},  {EPOS_AZTEC, 0},    {EPOS_AZTEC, 1},    {EPOS_MATRIX, 0},
        {EPOS_MATRIX, 8},   {EPOS_MATRIX, 12},  {EPOS_MATRIX, 16},
    };
    int type = required_type(
        element, "qrcode_model_1 qrcode_model_2 qrcode_micro pdf417_standard pdf417_truncated "
                 "maxicode_mode_2 maxicode_mode_3 maxicode_mode_4 maxicode_mode_5 maxicode_mode_6 "
                 "gs1_databar_stacked gs1_databar_stacked_omnidirectional "
                 "gs1_databar_expanded_stacked azteccode_fullrange azteccode_compact "
                 "datamatrix_square datamatrix_rectangle_8 datamatrix_rectangle_12 "
                 "datamatrix_rectangle_16");
    struct epos_symbol symbol = {types[type].kind, .variant = types[type].variant};
    bool has_rows = symbol.kind == EPOS_PDF417 || symbol.kind == EPOS_DATABAR;
    const uint8_t *data = unescape(element->content);

    symbol.level = level_of(element, symbol.kind);
    symbol.module = within(element_number(element, "width", 0, 255, 0), 2, has_rows ? 8 : 16);
    symbol.row_height = within(element_number(element, "height", 0, 255, 0), 2, 8);
    symbol.columns = within(element_number(element, "size", 0, UINT16_MAX, 0), 1, 30);
    printout_begin_block(printout);
    printout_align(printout, element);
    printout->codes_left_out += !epos_symbol(&printout->out, &symbol, data, element->content->len);
}

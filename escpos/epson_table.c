#include "escpos/epson_table.h"

#include "escpos/bytes.h"

enum { FS = 0x1c };

#define CODE(bytes, words, suffix) .code = {bytes}, sizeof(bytes) - 1, words, EPSON_##suffix
#define ONLY .epson_only = true

/* Code, name and id; operand count; shape. A code precedes its own prefixes. */
/* clang-format off */
static const struct epson_syntax controls[] = {
    {CODE("\x0a", "LF", LINE_FEED), 0},
    {CODE("\x0d", "CR", CARRIAGE_RETURN), 0},
    {CODE("\x09", "HT", TAB), 0},
    {CODE("\x00", "NUL", NO_EFFECT), 0},
    {CODE("\x0c", "FF", FORM_FEED), 0},
    {CODE("\x18", "CAN", CANCEL_PAGE), 0},
    {CODE("\x10\x04", "DLE EOT", REALTIME_STATUS), 1, SHAPE_STATUS},
    {CODE("\x10\x05", "DLE ENQ", REALTIME_REQUEST), 1},
    {CODE("\x10\x14\x01", "DLE DC4", REALTIME_DRAWER), 2, ONLY},
    {CODE("\x10\x14\x02", "DLE DC4", REALTIME_POWER_OFF), 2, ONLY},
    {CODE("\x10\x14\x03", "DLE DC4", REALTIME_BEEP), 5, ONLY},
    {CODE("\x10\x14\x07", "DLE DC4", REALTIME_REPORT), 1, ONLY},
    {CODE("\x10\x14\x08", "DLE DC4", REALTIME_CLEAR), 7, ONLY},
    {.name = NULL},
};

static const struct epson_syntax after_esc[] = {
    {CODE("\x1b!", "ESC !", PRINT_MODE), 1},
    {CODE("\x1b" "E", "ESC E", BOLD), 1},
    {CODE("\x1b" "a", "ESC a", ALIGN), 1},
    {CODE("\x1b$", "ESC $", POSITION), 2},
    {CODE("\x1b\\", "ESC \\", MOVE), 2},
    {CODE("\x1b-", "ESC -", UNDERLINE), 1},
    {CODE("\x1bM", "ESC M", FONT), 1, ONLY},
    {CODE("\x1bt", "ESC t", CODE_PAGE), 1},
    {CODE("\x1b@", "ESC @", RESET), 0},
    {CODE("\x1b*", "ESC *", COLUMN_IMAGE), 3, SHAPE_COLUMNS},
    {CODE("\x1b\x0c", "ESC FF", PRINT_PAGE), 0},
    {CODE("\x1b ", "ESC SP", CHARACTER_SPACING), 1},
    {CODE("\x1b%", "ESC %", USER_GLYPHS), 1},
    {CODE("\x1b&", "ESC &", DEFINE_GLYPHS), 3, SHAPE_GLYPHS},
    {CODE("\x1b(A", "ESC ( A", BEEP_PATTERN), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1b(", "ESC (", UNSUPPORTED), 3, SHAPE_COUNTED},
    {CODE("\x1b" "2", "ESC 2", DEFAULT_SPACING), 0},
    {CODE("\x1b" "3", "ESC 3", LINE_SPACING), 1},
    {CODE("\x1b<", "ESC <", NO_EFFECT), 0},
    {CODE("\x1b=", "ESC =", SELECT_DEVICE), 1},
    {CODE("\x1b?", "ESC ?", DELETE_GLYPH), 1},
    {CODE("\x1b" "C", "ESC C", NO_EFFECT), 1},
    {CODE("\x1b" "D", "ESC D", SET_TABS), 0, SHAPE_TABS},
    {CODE("\x1bG", "ESC G", DOUBLE_STRIKE), 1},
    {CODE("\x1bJ", "ESC J", FEED), 1},
    {CODE("\x1bK", "ESC K", REVERSE_FEED), 1},
    {CODE("\x1bL", "ESC L", PAGE_MODE), 0},
    {CODE("\x1bR", "ESC R", NATIONAL_SET), 1},
    {CODE("\x1bS", "ESC S", STANDARD_MODE), 0},
    {CODE("\x1bT", "ESC T", PAGE_DIRECTION), 1},
    {CODE("\x1bU", "ESC U", NO_EFFECT), 1},
    {CODE("\x1bV", "ESC V", CLOCKWISE), 1},
    {CODE("\x1bW", "ESC W", PAGE_AREA), 8},
    {CODE("\x1b" "c0", "ESC c 0", SELECT_STATION), 1},
    {CODE("\x1b" "c1", "ESC c 1", NO_EFFECT), 1},
    {CODE("\x1b" "c3", "ESC c 3", NO_EFFECT), 1},
    {CODE("\x1b" "c4", "ESC c 4", NO_EFFECT), 1},
    {CODE("\x1b" "c5", "ESC c 5", NO_EFFECT), 1},
    {CODE("\x1b" "d", "ESC d", FEED_LINES), 1},
    {CODE("\x1b" "e", "ESC e", REVERSE_LINES), 1},
    {CODE("\x1b" "f", "ESC f", NO_EFFECT), 2},
    {CODE("\x1bi", "ESC i", CUT), 0},
    {CODE("\x1bm", "ESC m", CUT), 0},
    {CODE("\x1bp", "ESC p", DRAWER), 3},
    {CODE("\x1bq", "ESC q", RELEASE_FORM), 0},
    {CODE("\x1br", "ESC r", COLOR), 1},
    {CODE("\x1bu", "ESC u", DRAWER_STATUS), 1},
    {CODE("\x1bv", "ESC v", PAPER_STATUS), 0},
    {CODE("\x1b{", "ESC {", UPSIDE_DOWN), 1},

    /* Other makers' */
    {CODE("\x1b+", "ESC +", LINE_SPACING_360), 1, ONLY},
    {CODE("\x1b" "4", "ESC 4", ITALIC), 1, SHAPE_OPTIONAL, ONLY},
    {CODE("\x1b" "5", "ESC 5", ITALIC_OFF), 0, ONLY},
    {CODE("\x1b" "A", "ESC A", LINE_SPACING_60), 1, ONLY},
    {CODE("\x1b" "B", "ESC B", BEEP), 2, ONLY},
    {CODE("\x1bZ", "ESC Z", CLONE_SYMBOL), 5, SHAPE_COUNTED, ONLY},
    /* uniCenta puts an ESC before FS p. */
    {CODE("\x1b\x1cp", "FS p", PRINT_LOGO), 2, ONLY},
    {.name = NULL},
};

static const struct epson_syntax after_fs[] = {
    {CODE("\x1c.", "FS .", KANJI_OFF), 0, ONLY},
    {CODE("\x1c!", "FS !", KANJI_MODE), 1},
    {CODE("\x1c&", "FS &", KANJI_ON), 0, ONLY},
    {CODE("\x1c(A", "FS ( A", NO_EFFECT), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1c(E", "FS ( E", SETTING), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1c(", "FS (", UNSUPPORTED), 3, SHAPE_COUNTED, ONLY},
    {CODE("\x1c-", "FS -", KANJI_UNDERLINE), 1, ONLY},
    {CODE("\x1c" "2", "FS 2", DEFINE_KANJI), 2, SHAPE_KANJI_GLYPH},
    {CODE("\x1c?", "FS ?", DELETE_KANJI), 2},
    {CODE("\x1c" "C", "FS C", KANJI_CODING), 1, ONLY},
    {CODE("\x1cS", "FS S", KANJI_SPACING), 2, ONLY},
    {CODE("\x1cW", "FS W", KANJI_QUADRUPLE), 1},
    {CODE("\x1cg1", "FS g 1", SETTING), 7, SHAPE_COUNTED},
    {CODE("\x1cg2", "FS g 2", OTHER_QUERY), 7},
    {CODE("\x1cp", "FS p", PRINT_LOGO), 2, ONLY},
    {CODE("\x1cq", "FS q", DEFINE_LOGOS), 1, SHAPE_LOGOS, ONLY},
    {.name = NULL},
};

static const struct epson_syntax after_gs[] = {
    {CODE("\x1d!", "GS !", SIZE), 1},
    {CODE("\x1d" "B", "GS B", REVERSE), 1},
    {CODE("\x1d$", "GS $", PAGE_POSITION), 2},
    {CODE("\x1d(C", "GS ( C", SETTING), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(D", "GS ( D", NO_EFFECT), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(E", "GS ( E", SETTING), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(H", "GS ( H", PROCESS_ID), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(K", "GS ( K", NO_EFFECT), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(L", "GS ( L", UNSUPPORTED), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(M", "GS ( M", SETTING), 2, SHAPE_COUNTED, ONLY},
    {CODE("\x1d(k", "GS ( k", UNSUPPORTED), 2, SHAPE_COUNTED},
    {CODE("\x1d(", "GS (", UNSUPPORTED), 3, SHAPE_COUNTED, ONLY},
    {CODE("\x1d*", "GS *", DEFINE_IMAGE), 2, SHAPE_IMAGE},
    {CODE("\x1d/", "GS /", PRINT_IMAGE), 1},
    {CODE("\x1d" "8L", "GS 8 L", UNSUPPORTED), 4, SHAPE_LONG_COUNTED, ONLY},
    {CODE("\x1d:", "GS :", DEFINE_MACRO), 0},
    {CODE("\x1d" "D0C0", "GS D", DEFINE_FLASH_BMP), 4, SHAPE_BMP, ONLY},
    {CODE("\x1d" "D0S0", "GS D", DEFINE_RAM_BMP), 4, SHAPE_BMP, ONLY},
    {CODE("\x1dH", "GS H", BAR_TEXT), 1},
    {CODE("\x1dI", "GS I", PRINTER_ID), 1},
    {CODE("\x1dL", "GS L", LEFT_MARGIN), 2},
    {CODE("\x1dP", "GS P", MOTION_UNITS), 2},
    {CODE("\x1dQ0", "GS Q 0", TALL_COLUMN_IMAGE), 5, SHAPE_RASTER, ONLY},
    {CODE("\x1dT", "GS T", LINE_START), 1},
    {CODE("\x1dV", "GS V", CUT), 1, SHAPE_CUT},
    {CODE("\x1dW", "GS W", PRINT_WIDTH), 2},
    {CODE("\x1d\\", "GS \\", PAGE_MOVE), 2},
    {CODE("\x1d^", "GS ^", RUN_MACRO), 3},
    {CODE("\x1d" "a", "GS a", AUTOMATIC_STATUS), 1},
    {CODE("\x1d" "b", "GS b", SMOOTHING), 1},
    {CODE("\x1d" "c", "GS c", UNSUPPORTED), 0},
    {CODE("\x1d" "f", "GS f", BAR_TEXT_FONT), 1},
    {CODE("\x1dg0", "GS g 0", SETTING), 3},
    {CODE("\x1dg2", "GS g 2", OTHER_QUERY), 3},
    {CODE("\x1dh", "GS h", BAR_HEIGHT), 1},
    {CODE("\x1dj", "GS j", OTHER_QUERY), 1},
    {CODE("\x1dk", "GS k", BAR_CODE), 1, SHAPE_BAR_CODE},
    {CODE("\x1dr", "GS r", STATUS), 1},
    {CODE("\x1dv0", "GS v 0", RASTER_IMAGE), 5, SHAPE_RASTER, ONLY},
    {CODE("\x1dw", "GS w", BAR_MODULE), 1},
    {CODE("\x1dz0", "GS z 0", NO_EFFECT), 2},

    /* Other makers' */
    {CODE("\x1dZ", "GS Z", CLONE_SYMBOL_KIND), 1, ONLY},
    {CODE("\x1d|", "GS |", NO_EFFECT), 1, ONLY},
    /* Odoo's proxy sends this for ESC p. */
    {CODE("\x1dp", "GS p", DRAWER), 3},
    {.name = NULL},
};

static const struct epson_function functions[] = {
    {GS, 'L', 1, 112, 112, EPSON_BUFFER_ROWS, 2, 8},
    {GS, 'L', 1, 113, 113, EPSON_BUFFER_COLUMNS, 2, 8},
    {GS, 'L', 1, 2, 2, EPSON_PRINT_BUFFER, 2, 0},
    {GS, 'L', 1, 50, 50, EPSON_PRINT_BUFFER, 2, 0},
    {GS, 'L', 1, 1, 1, EPSON_NO_EFFECT, 2, 0},
    {GS, 'L', 1, 49, 49, EPSON_NO_EFFECT, 2, 0},
    {GS, 'L', 1, 0, 4, EPSON_OTHER_QUERY, 2, 0},
    {GS, 'L', 1, 48, 64, EPSON_OTHER_QUERY, 2, 0},
    {GS, 'L', 1, 65, 65, EPSON_DELETE_ALL_FLASH, 2, 0},
    {GS, 'L', 1, 66, 66, EPSON_DELETE_FLASH, 2, 2},
    {GS, 'L', 1, 67, 67, EPSON_DEFINE_FLASH_ROWS, 2, 8},
    {GS, 'L', 1, 68, 68, EPSON_DEFINE_FLASH_COLUMNS, 2, 8},
    {GS, 'L', 1, 69, 69, EPSON_PRINT_FLASH, 2, 4},
    {GS, 'L', 1, 80, 80, EPSON_OTHER_QUERY, 2, 0},
    {GS, 'L', 1, 81, 81, EPSON_DELETE_ALL_RAM, 2, 0},
    {GS, 'L', 1, 82, 82, EPSON_DELETE_RAM, 2, 2},
    {GS, 'L', 1, 83, 83, EPSON_DEFINE_RAM_ROWS, 2, 8},
    {GS, 'L', 1, 84, 84, EPSON_DEFINE_RAM_COLUMNS, 2, 8},
    {GS, 'L', 1, 85, 85, EPSON_PRINT_RAM, 2, 4},
    {GS, 'k', 1, 65, 70, EPSON_SYMBOL_SETTING, 0, 3},
    {GS, 'k', 1, 80, 80, EPSON_SYMBOL_DATA, 0, 3},
    {GS, 'k', 1, 81, 81, EPSON_SYMBOL_PRINT, 0, 2},
    {GS, 'k', 1, 82, 82, EPSON_OTHER_QUERY, 0, 2},
    {GS, 'Q', 0, 48, 48, EPSON_PAGE_LINE, 1, 10},
    {GS, 'Q', 0, 49, 49, EPSON_PAGE_RECTANGLE, 1, 10},
    {GS, 'Q', 0, 50, 50, EPSON_RULE, 1, 6},
    {GS, 'Q', 0, 51, 51, EPSON_VERTICAL_RULE, 1, 5},
    {FS, 'C', 0, 48, 48, EPSON_ENCODING, 1, 1},
    {FS, 'C', 0, 60, 60, EPSON_NO_EFFECT, 1, 0},
};
/* clang-format on */

const struct epson_syntax *epson_find_syntax(const uint8_t *bytes, size_t size)
{
    const struct epson_syntax *syntax = bytes[0] == ESC  ? after_esc
                                        : bytes[0] == GS ? after_gs
                                        : bytes[0] == FS ? after_fs
                                                         : controls;

    for (; syntax->name; syntax++) {
        size_t same = 0;

        while (same < size && same < syntax->code_length &&
               (uint8_t)syntax->code[same] == bytes[same])
            same++;
        if (same == size || same == syntax->code_length)
            return syntax;
    }
    return NULL;
}

const struct epson_function *epson_find_function(const uint8_t *code, const uint8_t *data,
                                                 size_t size)
{
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        const struct epson_function *function = &functions[i];

        if (function->introducer == code[0] && function->letter == code[2] &&
            function->index < size && data[function->index] >= function->first &&
            data[function->index] <= function->last)
            return function;
    }
    return NULL;
}

#include "escpos/epos_commands.h"

#include "escpos/bytes.h"
#include "escpos/epson_parse.h"

enum { FILE_SEPARATOR = 0x1c };

void epos_put(struct escpos_buffer *out, enum epos_command command, uint8_t operand)
{
    static const uint8_t codes[][2] = {
        [EPOS_FONT] = {ESC, 'M'},           [EPOS_SIZE] = {GS, '!'},
        [EPOS_BOLD] = {ESC, 'E'},           [EPOS_UNDERLINE] = {ESC, '-'},
        [EPOS_REVERSE] = {GS, 'B'},         [EPOS_SMOOTHING] = {GS, 'b'},
        [EPOS_UPSIDE_DOWN] = {ESC, '{'},    [EPOS_SECOND_COLOR] = {ESC, 'r'},
        [EPOS_ALIGN] = {ESC, 'a'},          [EPOS_LINE_SPACING] = {ESC, '3'},
        [EPOS_FEED_DOTS] = {ESC, 'J'},      [EPOS_FEED_LINES] = {ESC, 'd'},
        [EPOS_BAR_TEXT] = {GS, 'H'},        [EPOS_BAR_TEXT_FONT] = {GS, 'f'},
        [EPOS_BAR_MODULE] = {GS, 'w'},      [EPOS_BAR_HEIGHT] = {GS, 'h'},
        [EPOS_PAGE_DIRECTION] = {ESC, 'T'},
    };

    ESCPOS_PUT(out, codes[command][0], codes[command][1], operand);
}

void epos_reset(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, ESC, '@');
}

void epos_use_utf8_and_dots(struct escpos_buffer *out, unsigned dpi)
{
    ESCPOS_PUT(out, FILE_SEPARATOR, '(', 'C', ESCPOS_WORD(2), 48, dpi ? 2 : 1, GS, 'P', dpi, dpi);
}

void epos_move_across(struct escpos_buffer *out, unsigned x)
{
    ESCPOS_PUT(out, ESC, '$', ESCPOS_WORD(x));
}

void epos_move_down(struct escpos_buffer *out, unsigned y)
{
    ESCPOS_PUT(out, GS, '$', ESCPOS_WORD(y));
}

void epos_cut(struct escpos_buffer *out, bool feed, bool full)
{
    if (feed)
        ESCPOS_PUT(out, GS, 'V', full ? 65 : 66, 0);
    else
        ESCPOS_PUT(out, GS, 'V', !full);
}

void epos_pulse(struct escpos_buffer *out, unsigned drawer, unsigned milliseconds)
{
    ESCPOS_PUT(out, ESC, 'p', drawer, milliseconds / 2, milliseconds / 2);
}

void epos_beep(struct escpos_buffer *out, unsigned count)
{
    enum { MOST_BEEPS = 9, LENGTH = 2 };

    ESCPOS_PUT(out, ESC, 'B', count < MOST_BEEPS ? count : MOST_BEEPS, LENGTH);
}

void epos_picture(struct escpos_buffer *out, unsigned width, unsigned height, bool second_color,
                  const uint8_t *rows)
{
    size_t size = (size_t)(width + 7) / 8 * height, count = size + 10;

    ESCPOS_PUT(out, GS, '8', 'L', ESCPOS_WORD(count), ESCPOS_WORD(count >> 16), 48, 112, 48, 1, 1,
               49 + second_color, ESCPOS_WORD(width), ESCPOS_WORD(height));
    escpos_append(out, rows, size);
    ESCPOS_PUT(out, GS, '(', 'L', ESCPOS_WORD(2), 48, 50);
}

void epos_logo(struct escpos_buffer *out, uint8_t key1, uint8_t key2)
{
    ESCPOS_PUT(out, GS, '(', 'L', ESCPOS_WORD(6), 48, 69, key1, key2, 1, 1);
}

void epos_begin_page(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, ESC, 'L');
}

void epos_page_area(struct escpos_buffer *out, unsigned x, unsigned y, unsigned width,
                    unsigned height)
{
    ESCPOS_PUT(out, ESC, 'W', ESCPOS_WORD(x), ESCPOS_WORD(y), ESCPOS_WORD(width),
               ESCPOS_WORD(height));
}

void epos_print_page(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, FF);
}

void epos_page_line(struct escpos_buffer *out, const struct epos_line *line, bool rectangle)
{
    ESCPOS_PUT(out, GS, '(', 'Q', ESCPOS_WORD(rectangle ? 14 : 12), 48 + rectangle,
               ESCPOS_WORD(line->x1), ESCPOS_WORD(line->y1), ESCPOS_WORD(line->x2),
               ESCPOS_WORD(line->y2), 1, line->style + 1, 48);
    if (rectangle)
        ESCPOS_PUT(out, 48, 1);
}

void epos_vertical_line(struct escpos_buffer *out, unsigned x, unsigned style, bool begin)
{
    ESCPOS_PUT(out, GS, '(', 'Q', ESCPOS_WORD(7), 51, ESCPOS_WORD(x), begin, 1, style + 1, 0);
}

/* Bad data can end the command early, and the rest of it would then be read as commands. */
bool epos_bar_code(struct escpos_buffer *out, unsigned system, const uint8_t *data, size_t size)
{
    size_t start = out->size;
    struct epson_command command;

    if (size == 0 || size > UINT8_MAX)
        return false;
    ESCPOS_PUT(out, GS, 'k', 65 + system, size);
    escpos_append(out, data, size);
    if (epson_parse(out->data + start, out->size - start, &command) == EPSON_PARSED &&
        command.id == EPSON_BAR_CODE && command.length == out->size - start)
        return true;
    out->size = start;
    return false;
}

enum { SET_FORM = 65, SET_SHAPE, SET_MODULE, SET_ROW_HEIGHT, SET_LEVEL, SET_OPTIONS };
enum { STORE = 80, PRINT, MAX_SYMBOL_DATA = 7089, DEFAULT_MODULE = 3 };

static void begin_function(struct escpos_buffer *out, const struct epos_symbol *symbol,
                           uint8_t function, size_t size)
{
    static const uint8_t numbers[] = {[EPOS_PDF417] = 48,  [EPOS_QR] = 49,    [EPOS_MAXICODE] = 50,
                                      [EPOS_DATABAR] = 51, [EPOS_AZTEC] = 53, [EPOS_MATRIX] = 54};

    ESCPOS_PUT(out, GS, '(', 'k', ESCPOS_WORD(size + 2), numbers[symbol->kind], function);
}

#define PUT_FUNCTION(out, symbol, function, ...)                                                   \
    (begin_function(out, symbol, function, sizeof((const uint8_t[]){__VA_ARGS__})),                \
     ESCPOS_PUT(out, __VA_ARGS__))

static void set_up_symbol(struct escpos_buffer *out, const struct epos_symbol *symbol)
{
    enum { QR_LEVEL_M = 1, AZTEC_PERCENT = 23 };
    bool has_level = symbol->level >= 0;

    if (symbol->kind == EPOS_PDF417) {
        PUT_FUNCTION(out, symbol, SET_FORM, symbol->columns);
        PUT_FUNCTION(out, symbol, SET_ROW_HEIGHT, symbol->row_height ? symbol->row_height : 3);
        PUT_FUNCTION(out, symbol, SET_LEVEL, has_level ? 48 : 49,
                     has_level ? 48 + symbol->level : 1);
        PUT_FUNCTION(out, symbol, SET_OPTIONS, symbol->variant);
    } else if (symbol->kind == EPOS_QR) {
        PUT_FUNCTION(out, symbol, SET_FORM, 48 + symbol->variant, 0);
        PUT_FUNCTION(out, symbol, SET_LEVEL, 48 + (has_level ? symbol->level : QR_LEVEL_M));
    } else if (symbol->kind == EPOS_MAXICODE) {
        PUT_FUNCTION(out, symbol, SET_FORM, 48 + symbol->variant);
    } else if (symbol->kind == EPOS_AZTEC) {
        PUT_FUNCTION(out, symbol, SET_SHAPE, symbol->variant, 0);
        PUT_FUNCTION(out, symbol, SET_LEVEL, has_level ? symbol->level : AZTEC_PERCENT);
    } else if (symbol->kind == EPOS_MATRIX) {
        PUT_FUNCTION(out, symbol, SET_SHAPE, symbol->variant > 0, symbol->variant, 0);
    }
    if (symbol->kind != EPOS_MAXICODE)
        PUT_FUNCTION(out, symbol, SET_MODULE, symbol->module ? symbol->module : DEFAULT_MODULE);
}

bool epos_symbol(struct escpos_buffer *out, const struct epos_symbol *symbol, const uint8_t *data,
                 size_t size)
{
    static const uint8_t databar_types[] = {72, 73, 76};
    bool is_databar = symbol->kind == EPOS_DATABAR;

    if (size == 0 || size > MAX_SYMBOL_DATA)
        return false;
    set_up_symbol(out, symbol);
    begin_function(out, symbol, STORE, 1 + is_databar + size);
    ESCPOS_PUT(out, 48);
    if (is_databar)
        ESCPOS_PUT(out, databar_types[symbol->variant]);
    escpos_append(out, data, size);
    PUT_FUNCTION(out, symbol, PRINT, 48);
    return true;
}

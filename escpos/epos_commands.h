/* The commands, in Epson's dialect, that ePOS-Print XML stands for. They are written for
 * rawtoescpos to translate, and never reach a printer. Lengths are in dots. */
#ifndef ESCPOS_EPOS_COMMANDS_H
#define ESCPOS_EPOS_COMMANDS_H

#include "escpos/buffer.h"

/* Those with one operand, which is numbered as Epson numbers it. */
enum epos_command {
    EPOS_FONT,
    EPOS_SIZE,
    EPOS_BOLD,
    EPOS_UNDERLINE,
    EPOS_REVERSE,
    EPOS_SMOOTHING,
    EPOS_UPSIDE_DOWN,
    EPOS_SECOND_COLOR,
    EPOS_ALIGN,
    EPOS_LINE_SPACING,
    EPOS_FEED_DOTS,
    EPOS_FEED_LINES,
    EPOS_BAR_TEXT,
    EPOS_BAR_TEXT_FONT,
    EPOS_BAR_MODULE,
    EPOS_BAR_HEIGHT,
    EPOS_PAGE_DIRECTION,
};

void epos_put(struct escpos_buffer *out, enum epos_command command, uint8_t operand);

void epos_reset(struct escpos_buffer *out);

/* Makes text UTF-8, and lengths dots at that resolution. 0 brings back Epson's defaults. */
void epos_use_utf8_and_dots(struct escpos_buffer *out, unsigned dpi);

void epos_move_across(struct escpos_buffer *out, unsigned x);

/* In a page. */
void epos_move_down(struct escpos_buffer *out, unsigned y);

void epos_cut(struct escpos_buffer *out, bool feed, bool full);

/* `drawer` is 0 or 1. */
void epos_pulse(struct escpos_buffer *out, unsigned drawer, unsigned milliseconds);

void epos_beep(struct escpos_buffer *out, unsigned count);

/* `rows` are padded to whole bytes. */
void epos_picture(struct escpos_buffer *out, unsigned width, unsigned height, bool second_color,
                  const uint8_t *rows);

void epos_logo(struct escpos_buffer *out, uint8_t key1, uint8_t key2);

void epos_begin_page(struct escpos_buffer *out);

void epos_page_area(struct escpos_buffer *out, unsigned x, unsigned y, unsigned width,
                    unsigned height);

void epos_print_page(struct escpos_buffer *out);

/* `style` is 0 to 2 for thin to thick, and 3 to 5 for the same doubled. */
struct epos_line {
    unsigned x1, y1, x2, y2, style;
};

/* In a page: the line, or the rectangle that has it as its diagonal. */
void epos_page_line(struct escpos_buffer *out, const struct epos_line *line, bool rectangle);

/* Outside a page: a line down all that is printed until it is ended. */
void epos_vertical_line(struct escpos_buffer *out, unsigned x, unsigned style, bool begin);

/* `system` counts from UPC-A in the order of GS k. False, with nothing added, for data that the
 * command cannot hold. */
bool epos_bar_code(struct escpos_buffer *out, unsigned system, const uint8_t *data, size_t size);

enum epos_symbol_kind {
    EPOS_PDF417,
    EPOS_QR,
    EPOS_MAXICODE,
    EPOS_DATABAR,
    EPOS_AZTEC,
    EPOS_MATRIX
};

struct epos_symbol {
    enum epos_symbol_kind kind;
    /* PDF417: 1 if truncated. QR: 1, 2, or 3 for Micro. MaxiCode: the mode. DataBar: 0 stacked,
     * 1 omnidirectional, 2 expanded. Aztec: 1 if compact. Data Matrix: a rectangle's rows, or 0. */
    unsigned variant;
    int level; /* PDF417: 0 to 8. QR: 0 to 3. Aztec: a percentage. Negative for the default. */
    unsigned module;              /* 0 for the default, as are the next two */
    unsigned row_height, columns; /* of PDF417 */
};

/* False as for a bar code. */
bool epos_symbol(struct escpos_buffer *out, const struct epos_symbol *symbol, const uint8_t *data,
                 size_t size);

#endif

#include "escpos/text.h"

#include "escpos/bytes.h"
#include "escpos/command.h"

enum {
    DELETE = 0x7f,
    FILE_SEPARATOR = 0x1c,
    MAX_FEED = 255,
    FORM_FONT_ROWS = 7,
    FORM_ROTATED_ROWS = 5,
    FORM_UNITS_PER_ROW = 2, /* a form is fed in 1/144 in */
    PAGE_UPWARDS = 1,
    PAGE_DOWNWARDS = 3,
    TPG_LINE_GAP = 3,
    EPSON_LINE_ROWS = 30,
};

/* The bits of 1B 21. */
enum {
    MODE_COMPRESSED = 1 << 0,
    MODE_BOLD = 1 << 3,
    MODE_DOUBLE_HEIGHT = 1 << 4,
    MODE_DOUBLE_WIDTH = 1 << 5,
    MODE_UNDERLINE = 1 << 7,
};

static bool is_epson(const struct escpos_text_format *format)
{
    return format->model->dialect == ESCPOS_DIALECT_EPSON;
}

static struct escpos_cell form_cell(const struct escpos_slip *slip,
                                    const struct escpos_style *style)
{
    unsigned columns = style->rotation ? slip->rotated_columns : slip->columns[style->pitch];
    struct escpos_cell cell = {(double)slip->dots / columns, FORM_FONT_ROWS, TPG_LINE_GAP, columns};

    /* A line feed never advances less than an upright character's height. */
    if (style->rotation) {
        cell.height = FORM_ROTATED_ROWS;
        if (style->width == 1)
            cell.line_gap += FORM_FONT_ROWS - FORM_ROTATED_ROWS;
    }
    return cell;
}

/* The guides give no cells. Page mode is taken to keep the upright font's ten or eight half dots,
 * and a rotated character is given a row of space. `columns` is no limit. */
struct escpos_cell escpos_lengthwise_cell(const struct escpos_model *model, enum escpos_pitch pitch)
{
    unsigned rows = FORM_ROTATED_ROWS + !escpos_has(model, ESCPOS_HAS_SLIP_PAGE_MODE) -
                    (pitch == ESCPOS_PITCH_COMPRESSED);

    return (struct escpos_cell){rows, FORM_FONT_ROWS * FORM_UNITS_PER_ROW,
                                TPG_LINE_GAP * FORM_UNITS_PER_ROW, ESCPOS_MAX_COLUMNS};
}

bool escpos_text_can_turn(const struct escpos_model *model, const struct escpos_style *style)
{
    return escpos_has(model, ESCPOS_HAS_SLIP_PAGE_MODE) ||
           (escpos_has(model, ESCPOS_HAS_SLIP_ROTATION) && style->width == 1 &&
            style->height == 1 && !style->underline && style->pitch == ESCPOS_PITCH_STANDARD);
}

struct escpos_cell escpos_text_cell(const struct escpos_text_format *format,
                                    const struct escpos_style *style)
{
    if (format->station != ESCPOS_RECEIPT)
        return form_cell(&format->model->slip, style);

    const struct escpos_font *font = &format->model->font;
    unsigned width = font->width[style->pitch];
    unsigned height = format->two_color_paper ? font->two_color_height : font->height[style->pitch];
    struct escpos_cell cell = {width, height, TPG_LINE_GAP, format->head->columns[style->pitch]};

    if (style->rotation)
        cell = (struct escpos_cell){height, width, TPG_LINE_GAP, format->head->dots / height};

    /* Epson's line feed is a least distance, not a gap. The others never advance less than an
     * upright character's height. */
    unsigned rows = cell.height * escpos_cells_along(style);
    unsigned least = is_epson(format) ? EPSON_LINE_ROWS : height;

    cell.line_gap = (rows < least ? least - rows : 0) + (is_epson(format) ? 0 : TPG_LINE_GAP);
    return cell;
}

struct escpos_text escpos_text_begin(const struct escpos_text_format *format,
                                     struct escpos_buffer *out)
{
    return (struct escpos_text){.format = *format, .out = out, .style = ESCPOS_PLAIN};
}

static void change_direction(struct escpos_text *text, const struct escpos_style *style)
{
    /* 1B 12 has no "off" of its own: a later 1B 56 replaces it. */
    if (style->rotation != text->style.rotation) {
        if (style->rotation == ESCPOS_COUNTERCLOCKWISE)
            ESCPOS_PUT(text->out, ESC, DC2);
        else
            ESCPOS_PUT(text->out, ESC, 'V', style->rotation == ESCPOS_CLOCKWISE);
    }
    if (style->upside_down != text->style.upside_down)
        ESCPOS_PUT(text->out, ESC, '{', style->upside_down);
}

static uint8_t form_mode(const struct escpos_style *style)
{
    return (style->pitch == ESCPOS_PITCH_COMPRESSED ? MODE_COMPRESSED : 0) |
           (style->bold ? MODE_BOLD : 0) | (style->height > 1 ? MODE_DOUBLE_HEIGHT : 0) |
           (style->width > 1 ? MODE_DOUBLE_WIDTH : 0) | (style->underline ? MODE_UNDERLINE : 0);
}

/* The first mode is always sent, since a slip's start-up pitch is a setting of the printer. */
static void change_form_font(struct escpos_text *text, const struct escpos_style *style)
{
    if (!text->form_mode_sent || form_mode(style) != form_mode(&text->style))
        ESCPOS_PUT(text->out, ESC, '!', form_mode(style));
    text->form_mode_sent = true;
}

/* 1B 21 is not used here, since it would undo the size. */
static void change_receipt_font(struct escpos_text *text, const struct escpos_style *style)
{
    const struct escpos_style *old = &text->style;

    if (style->pitch != old->pitch)
        ESCPOS_PUT(text->out, ESC, is_epson(&text->format) ? 'M' : SYN, style->pitch);
    if (style->width != old->width || style->height != old->height)
        ESCPOS_PUT(text->out, GS, '!', (style->width - 1) << 4 | (style->height - 1));
    if (style->smoothing != old->smoothing && escpos_has(text->format.model, ESCPOS_HAS_SMOOTHING))
        ESCPOS_PUT(text->out, GS, 'b', style->smoothing);
    if (style->bold != old->bold)
        ESCPOS_PUT(text->out, ESC, 'E', style->bold);
    if (style->underline != old->underline)
        ESCPOS_PUT(text->out, ESC, '-', style->underline);
}

/* The operands of 1B 72 and 1D 85, the second of which overrides the first. */
struct inks {
    bool second_color;
    uint8_t background;
    uint8_t on_background;
};

static struct inks inks_of(const struct escpos_style *style)
{
    if (style->background != ESCPOS_WHITE)
        return (struct inks){false, style->background, style->color};
    return (struct inks){.second_color = style->color == ESCPOS_COLOR};
}

static void change_colors(struct escpos_text *text, const struct escpos_style *style)
{
    struct inks old = inks_of(&text->style);
    struct inks inks = inks_of(style);

    if (inks.second_color != old.second_color)
        escpos_select_color(text->out, inks.second_color);
    if (style->reverse != text->style.reverse)
        ESCPOS_PUT(text->out, GS, 'B', style->reverse);
    if (inks.background != old.background || inks.on_background != old.on_background)
        ESCPOS_PUT(text->out, GS, 0x85, inks.background, inks.on_background);
}

void escpos_text_style(struct escpos_text *text, const struct escpos_style *style)
{
    change_direction(text, style);
    if (text->format.station == ESCPOS_RECEIPT) {
        change_receipt_font(text, style);
        change_colors(text, style);
    } else {
        change_form_font(text, style);
    }
    text->style = *style;
}

void escpos_text_page(struct escpos_text *text, const struct escpos_code_page *page)
{
    /* Printers made for China start by reading the upper half as two-byte characters. */
    if (!text->page && is_epson(&text->format))
        ESCPOS_PUT(text->out, FILE_SEPARATOR, '.');
    if (page != text->page)
        ESCPOS_PUT(text->out, ESC, 't', page->number);
    text->page = page;
}

void escpos_text_put(struct escpos_text *text, const void *bytes, size_t count)
{
    for (const uint8_t *byte = bytes; count > 0; byte++, count--)
        ESCPOS_PUT(text->out, *byte < ' ' || *byte == DELETE ? ' ' : *byte);
}

void escpos_text_line_feed(struct escpos_text *text)
{
    ESCPOS_PUT(text->out, LF);
}

void escpos_text_feed(struct escpos_text *text, unsigned rows)
{
    unsigned units = text->format.station == ESCPOS_RECEIPT ? rows : rows * FORM_UNITS_PER_ROW;

    for (; units > MAX_FEED; units -= MAX_FEED)
        escpos_print_and_feed(text->out, MAX_FEED);
    escpos_print_and_feed(text->out, units);
}

void escpos_text_feed_back(struct escpos_text *text, unsigned rows)
{
    unsigned units = rows * FORM_UNITS_PER_ROW;

    for (; units > MAX_FEED; units -= MAX_FEED)
        ESCPOS_PUT(text->out, ESC, 'K', MAX_FEED);
    ESCPOS_PUT(text->out, ESC, 'K', units);
}

void escpos_text_end(struct escpos_text *text)
{
    const struct escpos_model *model = text->format.model;
    struct escpos_style style = ESCPOS_PLAIN;

    if (text->form_mode_sent && escpos_has(model, ESCPOS_HAS_COMPRESSED_SLIP))
        style.pitch = ESCPOS_PITCH_COMPRESSED;
    if (text->form_mode_sent || text->format.station == ESCPOS_RECEIPT)
        escpos_text_style(text, &style);
    if (text->page)
        escpos_text_page(text, &model->code_pages[0]);
    *text = escpos_text_begin(&text->format, text->out);
}

void escpos_slip_page_begin(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, ESC, 'L');
}

/* The widest page and the print zone end at the same right margin. */
static unsigned page_x(const struct escpos_slip *slip, unsigned x)
{
    return ESCPOS_SLIP_PAGE_MAX_DOTS -
           ((slip->dots - x) * ESCPOS_SLIP_PAGE_X_DPI + ESCPOS_SLIP_X_DPI / 2) / ESCPOS_SLIP_X_DPI;
}

static void put_word(struct escpos_buffer *out, unsigned word)
{
    ESCPOS_PUT(out, word & 0xff, word >> 8);
}

void escpos_slip_page_area(struct escpos_buffer *out, const struct escpos_slip *slip,
                           const struct escpos_slip_area *area)
{
    ESCPOS_PUT(out, ESC, 'T', area->upwards ? PAGE_UPWARDS : PAGE_DOWNWARDS, ESC, 'W');
    put_word(out, page_x(slip, area->left));
    put_word(out, area->top * FORM_UNITS_PER_ROW);
    put_word(out, page_x(slip, area->right) - page_x(slip, area->left));
    put_word(out, (area->bottom - area->top) * FORM_UNITS_PER_ROW);
}

void escpos_slip_page_end(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, FF);
}

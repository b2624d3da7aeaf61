/* Text in the printer's own fonts: styles, their geometry, and the commands that select them. */
#ifndef ESCPOS_TEXT_H
#define ESCPOS_TEXT_H

#include "escpos/buffer.h"
#include "escpos/model.h"

/* Numbered as 1D 85 numbers them. */
enum escpos_ink {
    ESCPOS_WHITE,
    ESCPOS_BLACK,
    ESCPOS_COLOR,
};

enum escpos_rotation {
    ESCPOS_UPRIGHT,
    ESCPOS_CLOCKWISE,
    ESCPOS_COUNTERCLOCKWISE,
};

enum {
    ESCPOS_MAX_SIZE = 8,
    ESCPOS_MAX_COLUMNS = 144, /* along the longest form */
};

/* The last three must not change within a line, nor must the height on a form.
 * No command set can print counter-clockwise and upside down at once. */
struct escpos_style {
    uint8_t width;      /* of the character itself, 1 to 8; on a form, 1 or 2 */
    uint8_t height;     /* likewise */
    uint8_t color;      /* enum escpos_ink; white only on a background */
    uint8_t background; /* enum escpos_ink; any but white overrides `reverse` */
    bool reverse;       /* white on black */
    bool smoothing;
    bool bold;
    bool underline;
    uint8_t pitch;    /* enum escpos_pitch */
    uint8_t rotation; /* enum escpos_rotation */
    bool upside_down;
};

#define ESCPOS_PLAIN ((struct escpos_style){.width = 1, .height = 1, .color = ESCPOS_BLACK})

/* Where text is printed. */
struct escpos_text_format {
    const struct escpos_model *model;
    const struct escpos_head *head;
    enum escpos_station station;
    bool two_color_paper;
};

/* A character of single size as it lies on the paper, in the station's dots. */
struct escpos_cell {
    double width; /* fractional only on a form */
    unsigned height;
    unsigned line_gap; /* the rows that a line feed adds below the tallest character */
    unsigned columns;
};

struct escpos_cell escpos_text_cell(const struct escpos_text_format *format,
                                    const struct escpos_style *style);

/* For lines that run along the slip: the width is in its rows, and the height in its dots. */
struct escpos_cell escpos_lengthwise_cell(const struct escpos_model *model,
                                          enum escpos_pitch pitch);

/* False for a style that the printer's font cannot give along the slip. */
bool escpos_text_can_turn(const struct escpos_model *model, const struct escpos_style *style);

/* How many cells a character covers across the paper, and along it. */
static inline unsigned escpos_cells_across(const struct escpos_style *style)
{
    return style->rotation ? style->height : style->width;
}

static inline unsigned escpos_cells_along(const struct escpos_style *style)
{
    return style->rotation ? style->width : style->height;
}

/* Remembers what the printer has been told, so that only changes are sent. */
struct escpos_text {
    struct escpos_text_format format;
    struct escpos_buffer *out;
    struct escpos_style style;
    const struct escpos_code_page *page; /* NULL until one is selected */
    bool form_mode_sent;
};

/* The printer must be in its start-up style, and `out` must outlive the result. */
struct escpos_text escpos_text_begin(const struct escpos_text_format *format,
                                     struct escpos_buffer *out);

/* The caller checks that the model and station can do the style. */
void escpos_text_style(struct escpos_text *text, const struct escpos_style *style);

/* Only at the start of a line. */
void escpos_text_page(struct escpos_text *text, const struct escpos_code_page *page);

/* Adds bytes of the current code page to the line. A control byte becomes a space. */
void escpos_text_put(struct escpos_text *text, const void *bytes, size_t count);

/* Prints the line and advances by its height and the line gap. */
void escpos_text_line_feed(struct escpos_text *text);

/* Prints the line and advances by `rows`, which on the receipt is at least its height. */
void escpos_text_feed(struct escpos_text *text, unsigned rows);

/* Prints the line and backs the slip up by `rows`. */
void escpos_text_feed_back(struct escpos_text *text, unsigned rows);

/* Back to the start-up style and code page. The line must be empty. `text` can be used again. */
void escpos_text_end(struct escpos_text *text);

/* In the slip's usual dots, from the left of its print zone and the row where the page began.
 * `right` and `bottom` are just outside. */
struct escpos_slip_area {
    unsigned left;
    unsigned top;
    unsigned right;
    unsigned bottom;
    bool upwards; /* text starts at the bottom left; else at the top right, and runs down */
};

/* Page mode, in which the printer turns its font to run along the slip. The caller checks for
 * ESCPOS_HAS_SLIP_PAGE_MODE. The line must be empty. */
void escpos_slip_page_begin(struct escpos_buffer *out);

/* The text that follows goes into `area`, and must fit. */
void escpos_slip_page_area(struct escpos_buffer *out, const struct escpos_slip *slip,
                           const struct escpos_slip_area *area);

/* Prints the page and leaves page mode. The form stays in the printer. */
void escpos_slip_page_end(struct escpos_buffer *out);

#endif

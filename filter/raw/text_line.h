/* The line that an Epson would hold in its buffer, measured in Epson's dots. */
#ifndef FILTER_RAW_TEXT_LINE_H
#define FILTER_RAW_TEXT_LINE_H

#include <glib.h>

#include "escpos/barcode.h"

enum {
    FONT_A_WIDTH = 12,
    FONT_A_HEIGHT = 24,
    FONT_B_WIDTH = 9,
    FONT_B_HEIGHT = 17,
    KANJI_SIZE = 24,
    BAND_ROWS = 24,
    MAX_LINE_DOTS = 4096, /* a line may run along a page */
    MAX_LINE_CHARACTERS = 512,
    CHARACTER_TEXT_SIZE = 16,
};

struct text_style {
    bool font_b;
    uint8_t width; /* 1 to 8, as is the height */
    uint8_t height;
    uint8_t spacing;   /* dots to the right of the cell, at single width */
    uint8_t underline; /* its rows */
    bool bold;
    bool reverse;
    bool smoothing;
    bool clockwise;
    bool red;
};

/* A character that the job has defined, as columns of three bytes. */
struct user_glyph {
    bool defined;
    uint8_t columns[KANJI_SIZE * 3];
};

struct character {
    char text[CHARACTER_TEXT_SIZE]; /* UTF-8: a letter and its accents */
    unsigned x;
    uint8_t cell_width; /* these two at single size, and upright */
    uint8_t cell_height;
    bool may_be_euro;
    bool shaped; /* its form and place depend on its neighbours */
    struct text_style style;
    struct user_glyph glyph;
};

/* Starts zeroed. */
struct text_line {
    unsigned x;      /* where the next character goes */
    unsigned extent; /* the right edge of what it holds */
    unsigned height;
    unsigned count;
    bool has_band;
    bool band_is_red;
    uint32_t band[MAX_LINE_DOTS]; /* of column images: 24 rows, the top one in bit 23 */
    struct character characters[MAX_LINE_CHARACTERS];
};

/* Where on the paper a line, a picture or a code goes. */
struct area {
    unsigned left;
    unsigned width;
    enum escpos_alignment alignment;
    bool upside_down;
};

/* Where something `width` dots wide begins. */
static inline unsigned area_start(const struct area *area, unsigned width)
{
    return area->left + (area->width - MIN(width, area->width)) * area->alignment / ESCPOS_RIGHT;
}

/* On the paper, without the spacing. */
unsigned character_width(const struct character *character);

unsigned character_height(const struct character *character);

/* With the spacing. */
unsigned character_advance(const struct character *character);

/* True for a space that puts no ink on the paper. */
bool character_is_blank(const struct character *character);

static inline bool text_line_is_empty(const struct text_line *line)
{
    return line->count == 0 && !line->has_band;
}

/* Puts a character at `line->x`, and moves on. The line must have room for one more. */
void text_line_add(struct text_line *line, const struct character *character);

/* Adds an accent to the last character. False if that cannot take it. */
bool text_line_add_mark(struct text_line *line, gunichar mark);

/* Adds a column of 24 dots at `line->x`, which must be below MAX_LINE_DOTS, and moves on. */
void text_line_add_column(struct text_line *line, uint32_t dots);

/* Makes it ready to print: from left to right, with no space under another character, and with
 * the euro signs that it turns out to have. */
void text_line_finish(struct text_line *line);

bool text_line_has_ink(const struct text_line *line);

void text_line_clear(struct text_line *line);

#endif

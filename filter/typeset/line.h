/* One printed line, as characters on the printer's grid of cells. */
#ifndef FILTER_TYPESET_LINE_H
#define FILTER_TYPESET_LINE_H

#include <glib.h>

#include "escpos/text.h"

enum { GLYPH_SIZE = 40 }; /* holds the longest emoji */

/* What a reader sees as one character: a letter with its accents, or a joined emoji. */
struct glyph {
    char text[GLYPH_SIZE]; /* UTF-8 */
    uint8_t cells;         /* at single size: 1, or 2 for a wide character */
    bool padding;          /* a space between columns, and no part of their text */
    struct escpos_style style;
};

/* Every glyph has the pitch and rotation of `style`, which also gives an empty line its height. */
struct line {
    struct escpos_style style;
    struct glyph glyphs[ESCPOS_MAX_COLUMNS];
    unsigned count;
    unsigned columns;        /* that the glyphs cover */
    bool right_to_left;      /* its parts run from the right edge */
    unsigned fitted_columns; /* if not 0, it is drawn in cells of which so many fill the paper */
    bool tight;              /* no gap below it, so that borders join */
};

/* Which of the characters that are wide in East Asian encodings, and narrow elsewhere, take two
 * cells. */
enum ambiguous_width {
    WIDE_NONE,
    WIDE_BESIDE_CJK, /* as WIDE_SIGNS, in text that has Chinese, Japanese or Korean */
    WIDE_SIGNS,      /* such as ※ and ①, but not letters or the lines of boxes */
    WIDE_ALL,
};

/* Settles WIDE_BESIDE_CJK for `text`. */
enum ambiguous_width ambiguous_width_in(const char *text, enum ambiguous_width ambiguous);

/* Reads the glyph that `*text` begins with, which must not be the end, and moves past it.
 * False if that was only an invisible mark with nothing to attach to. */
bool glyph_read(const char **text, const struct escpos_style *style, struct glyph *glyph);

struct glyph glyph_of(gunichar character, const struct escpos_style *style);

/* `ambiguous` has been settled. */
void glyph_widen(struct glyph *glyph, enum ambiguous_width ambiguous);

static inline unsigned glyph_columns(const struct glyph *glyph)
{
    return glyph->cells * escpos_cells_across(&glyph->style);
}

static inline bool glyph_is_space(const struct glyph *glyph)
{
    return glyph->text[0] == ' ' && !glyph->text[1];
}

/* True for a box-drawing character. */
bool glyph_is_box(const struct glyph *glyph);

/* True for one that has an upright stroke. */
bool glyph_is_box_side(const struct glyph *glyph);

/* True for a space that puts no ink on the paper. */
bool glyph_is_blank(const struct glyph *glyph);

/* True if its shape or place depends on its neighbours, as in Arabic, Hebrew or Hindi. */
bool glyph_needs_shaping(const struct glyph *glyph);

/* True if the first letter of `text` is from a script written right to left. */
bool text_is_right_to_left(const char *text);

void line_clear(struct line *line, const struct escpos_style *style);

/* Ignores a glyph that would pass ESCPOS_MAX_COLUMNS. */
void line_add(struct line *line, const struct glyph *glyph);

/* Keeps the first `count` glyphs. */
void line_truncate(struct line *line, unsigned count);

/* The style of the tallest glyph. */
const struct escpos_style *line_tallest(const struct line *line);

#endif

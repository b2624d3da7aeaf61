#include "virtual/stamp.h"

#include <string.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/track.h"

/* One character as it will be drawn, before any rotation. */
struct stamp {
    struct cell size;  /* without spacing */
    struct cell drawn; /* the size of `dots` or `glyph`, which is stretched to `size` */
    const uint8_t *dots;
    const struct bitmap *glyph;
    unsigned bold_dots;
    unsigned underline_rows;
    enum ink ink;
    enum ink background;
};

void draw_caption(struct printer *printer, struct bitmap *bitmap, unsigned y, const char *text,
                  enum escpos_pitch pitch)
{
    struct cell cell = font_cell(printer, pitch);
    size_t length = MIN(strlen(text), bitmap->width / cell.width);
    unsigned left = (bitmap->width - length * cell.width) / 2;

    for (size_t i = 0; i < length; i++, left += cell.width) {
        uint32_t character = g_ascii_isprint(text[i]) ? text[i] : ' ';
        const uint8_t *dots = glyph_dots(printer->glyphs, character, cell, false);

        for (unsigned dot = 0; dot < cell.width * cell.height; dot++)
            bitmap_mark(bitmap, left + dot % cell.width, y + dot / cell.width, dots[dot]);
    }
}

static void choose_inks(const struct printer *printer, const struct style *style,
                        struct stamp *stamp)
{
    if (style->background) {
        stamp->background = available_ink(printer, style->background);
        stamp->ink = available_ink(printer, style->foreground);
    } else if (style->white_on_black) {
        stamp->background = current_ink(printer);
        stamp->underline_rows = 0;
    } else {
        stamp->ink = current_ink(printer);
    }
}

static struct stamp make_stamp(struct printer *printer, const struct style *style,
                               const struct character *character)
{
    struct cell cell = character->cell;
    bool smooth = style->smooth && style->width > 1 && style->height > 1 && !character->glyph;
    bool bold = style->bold || (style->double_strike && !(is_tpg(printer) && on_receipt(printer)));
    struct stamp stamp = {
        .size = {cell.width * style->width, cell.height * style->height},
        .glyph = character->glyph,
        .bold_dots = bold ? style->width : 0,
        .underline_rows = style->rotation == UPRIGHT ? style->underline_rows : 0,
    };

    stamp.drawn = smooth ? stamp.size : cell;
    if (!stamp.glyph)
        stamp.dots = glyph_dots(printer->glyphs, character->code, stamp.drawn, style->italic);
    else if (!on_receipt(printer))
        stamp.drawn.height = SLIP_CELL_ROWS;
    choose_inks(printer, style, &stamp);
    return stamp;
}

static bool glyph_covers(const struct stamp *stamp, enum script script, unsigned x, unsigned y)
{
    if (script != SCRIPT_NORMAL)
        y = 2 * y - (script == SCRIPT_BELOW ? stamp->size.height : 0);
    if (x >= stamp->size.width || y >= stamp->size.height)
        return false;
    x = x * stamp->drawn.width / stamp->size.width;
    y = y * stamp->drawn.height / stamp->size.height;
    return stamp->glyph ? bitmap_ink(stamp->glyph, x, y) : stamp->dots[y * stamp->drawn.width + x];
}

/* `x` and `y` are on the paper, from the corner of a cell of `height` rows. */
static enum ink ink_at(const struct printer *printer, const struct style *style,
                       const struct stamp *stamp, unsigned x, unsigned y, unsigned height)
{
    unsigned across = style->rotation == CLOCKWISE ? y : x;
    unsigned down = style->rotation == CLOCKWISE ? stamp->size.height - 1 - x : y;

    if (style->rotation == COUNTERCLOCKWISE) {
        across = stamp->size.width - 1 - y;
        down = x;
    }
    if (2 * y + style->strike_rows >= height && 2 * y < height + style->strike_rows)
        return style->strike_ink ? available_ink(printer, style->strike_ink) : stamp->ink;
    if (y + stamp->underline_rows >= height)
        return stamp->ink;
    if (down < stamp->size.height &&
        (glyph_covers(stamp, style->script, across, down) ||
         (across < stamp->size.width &&
          glyph_covers(stamp, style->script, across - stamp->bold_dots, down))))
        return stamp->ink;
    return stamp->background;
}

/* Spacing grows with the character, in the direction of the line. */
static unsigned scale_along(const struct style *style)
{
    return style->rotation == UPRIGHT ? style->width : style->height;
}

unsigned stamp_width(const struct style *style, const struct character *character)
{
    unsigned own = style->rotation == UPRIGHT ? character->cell.width : character->cell.height;

    return (character->left_spacing + own + character->right_spacing) * scale_along(style);
}

void stamp_character(struct printer *printer, const struct style *style,
                     const struct character *character)
{
    struct stamp stamp = make_stamp(printer, style, character);
    bool upright = style->rotation == UPRIGHT;
    struct cell size = {stamp_width(style, character),
                        upright ? stamp.size.height : stamp.size.width};
    struct box box = line_place(printer, size, upright ? character->descent * style->height : 0);
    unsigned left = character->left_spacing * scale_along(style);

    for (unsigned y = 0; y < box.height; y++)
        for (unsigned x = 0; x < box.width; x++) {
            enum ink ink = ink_at(printer, style, &stamp, x - left, y, box.height);

            if (ink)
                printer->line.dots[box.y + y][box.x + x] = ink;
        }
}

#include "virtual/text.h"

#include <glib.h>
#include <string.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/track.h"

/* One character as it will be drawn, before any rotation. */
struct stamp {
    struct cell size;  /* without spacing */
    struct cell drawn; /* the size of `dots`, which is stretched to `size` */
    const uint8_t *dots;
    unsigned spacing;
    unsigned bold_dots;
    unsigned underline_rows;
    enum ink ink;
    enum ink background;
};

static unsigned station_columns(const struct printer *printer, enum escpos_pitch pitch)
{
    const struct printer_setup *setup = &printer->setup;

    return on_receipt(printer) ? setup->head.columns[pitch] : setup->model.slip.columns[pitch];
}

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

/* The current style, less what the selected station ignores. */
static struct style style_in_force(const struct printer *printer)
{
    struct style style = printer->modes.style;

    if (on_receipt(printer))
        return style;
    if (style.free_size)
        style.width = style.height = 1;
    if (!escpos_has(&printer->setup.model, ESCPOS_HAS_SLIP_LAYOUT))
        style.height = 1;
    style.free_size = style.white_on_black = style.smooth = false;
    style.background = INK_NONE;
    style.script = SCRIPT_NORMAL;
    style.strike_rows = 0;
    return style;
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
                               uint32_t character)
{
    struct cell cell = font_cell(printer, layout_of(printer)->pitch);
    bool smooth = style->smooth && style->width > 1 && style->height > 1;
    bool bold = style->bold || (style->double_strike && !(is_tpg(printer) && on_receipt(printer)));
    struct stamp stamp = {
        .size = {cell.width * style->width, cell.height * style->height},
        .spacing = layout_of(printer)->character_spacing * style->width,
        .bold_dots = bold ? style->width : 0,
        .underline_rows = style->rotation == UPRIGHT ? style->underline_rows : 0,
    };

    stamp.drawn = smooth ? stamp.size : cell;
    stamp.dots = glyph_dots(printer->glyphs, character, stamp.drawn, style->italic);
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
    return stamp->dots[y * stamp->drawn.width + x];
}

/* `x` and `y` are on the paper, within a cell of `height` rows. */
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

static const char *clash_on_line(struct printer *printer, const struct style *style)
{
    const struct style *first = &printer->line.first_style;

    if (layout_of(printer)->pitch != printer->line.first_pitch)
        return "both pitches";
    if (style->rotation != first->rotation)
        return "rotated and upright characters";
    if (style->code_page != first->code_page)
        return "two code pages";
    if (style->height != first->height && !style->free_size && !first->free_size)
        return "single and double height";
    return NULL;
}

static void check_line_mates(struct printer *printer, const struct style *style)
{
    struct line *line = &printer->line;
    const char *clash = line->text_size && is_tpg(printer) ? clash_on_line(printer, style) : NULL;

    if (clash)
        violation(printer, "%s cannot share a line", clash);
    if (clash || !line->text_size) {
        line->first_style = *style;
        line->first_pitch = layout_of(printer)->pitch;
    }
}

/* Keeps the line's words for the "text" event, with spaces for any gap that was skipped. */
static void note_character(struct printer *printer, uint32_t character, unsigned left)
{
    enum { ROOM_FOR_CHARACTER = 8 };
    struct line *line = &printer->line;
    unsigned column = font_cell(printer, layout_of(printer)->pitch).width;
    unsigned gap = line->text_size && left > line->text_end ? (left - line->text_end) / column : 0;

    line->text_start = line->text_size ? MIN(line->text_start, left) : left;
    line->text_end = MAX(line->text_end, line->x);
    if (line->text_size + gap + ROOM_FOR_CHARACTER > MAX_LINE_TEXT)
        return;
    memset(line->text + line->text_size, ' ', gap);
    line->text_size += gap;
    line->text_size += g_unichar_to_utf8(character, line->text + line->text_size);
    line->text[line->text_size] = '\0';
}

static void make_room(struct printer *printer, const struct style *style, unsigned width)
{
    struct line *line = &printer->line;
    unsigned columns = is_tpg(printer) && style->rotation == UPRIGHT ? style->width : 0;

    if (line->x + width > area_width(printer) ||
        line->columns + columns > station_columns(printer, layout_of(printer)->pitch)) {
        if (line->x || line->extent) {
            line->wrapped = true;
            line_feed(printer, 1);
        }
    }
    line->columns += columns;
}

static void add_character(struct printer *printer, const struct style *style, uint32_t character)
{
    struct line *line = &printer->line;
    struct stamp stamp = make_stamp(printer, style, character);
    bool upright = style->rotation == UPRIGHT;
    unsigned width = (upright ? stamp.size.width : stamp.size.height) + stamp.spacing;
    unsigned height = upright ? stamp.size.height : stamp.size.width;

    make_room(printer, style, width);
    check_line_mates(printer, style);

    unsigned left = line_place(printer, width, height);

    for (unsigned y = 0; y < height; y++)
        for (unsigned x = left; x < line->x; x++) {
            enum ink ink = ink_at(printer, style, &stamp, x - left, y, height);

            if (ink)
                line->dots[MAX_LINE_ROWS - height + y][x] = ink;
        }
    note_character(printer, character, left);
}

void run_text(struct printer *printer, const struct escpos_command *command)
{
    struct style style = style_in_force(printer);

    for (size_t i = 0; i < command->data_size && !track_of(printer)->too_long; i++) {
        uint8_t byte = command->data[i];
        uint32_t character = code_page_character(&printer->setup.model, style.code_page, byte);

        if (character == UNKNOWN_CHARACTER && is_tpg(printer))
            violation(printer, "code page %u has no character %02X", style.code_page, byte);
        add_character(printer, &style, character);
        printer->offset++;
    }
}

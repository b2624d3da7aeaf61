#include "virtual/text.h"

#include <string.h>

#include "virtual/charset.h"
#include "virtual/geometry.h"
#include "virtual/kanji.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/user_glyphs.h"

/* The current style, less what page mode or the selected station ignores. */
static struct style style_in_force(const struct printer *printer)
{
    struct style style = printer->modes.style;

    if (printer->status.page_mode)
        style.rotation = UPRIGHT;
    if (on_receipt(printer))
        return style;
    if (style.free_size)
        style.width = style.height = 1;
    if (!escpos_has(&printer->setup.model, ESCPOS_HAS_SLIP_LAYOUT) && !printer->status.page_mode)
        style.height = 1;
    style.free_size = style.white_on_black = style.smooth = false;
    style.background = INK_NONE;
    style.script = SCRIPT_NORMAL;
    style.strike_rows = 0;
    return style;
}

static const char *clash_on_line(struct printer *printer, const struct style *style)
{
    const struct style *first = &printer->line.first_style;

    if (layout_of(printer)->pitch != printer->line.first_pitch)
        return "both pitches";
    if (style->rotation != first->rotation)
        return "rotated and upright characters";
    if (style->code_page != first->code_page || style->user_glyphs != first->user_glyphs)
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

/* The named models count columns as well as dots. Their guides do not say that compressed
 * characters reach past the last column's dots, however they are spaced. */
static bool is_past_last_column(struct printer *printer, const struct style *style, unsigned right)
{
    enum escpos_pitch pitch = layout_of(printer)->pitch;
    const struct printer_setup *setup = &printer->setup;
    unsigned columns =
        on_receipt(printer) ? setup->head.columns[pitch] : setup->model.slip.columns[pitch];

    if (!is_tpg(printer) || printer->status.page_mode || style->rotation != UPRIGHT)
        return false;
    return printer->line.columns + style->width > columns ||
           (on_receipt(printer) && pitch == ESCPOS_PITCH_COMPRESSED &&
            right > columns * font_cell(printer, pitch).width);
}

static void make_room(struct printer *printer, const struct style *style, unsigned width)
{
    struct line *line = &printer->line;
    unsigned right = line->x + width;

    if ((right > area_width(printer) || is_past_last_column(printer, style, right)) &&
        (line->x || line->extent)) {
        line->wrapped = true;
        line_feed(printer, 1);
    }
    line->columns += style->width;
}

static bool is_turned_on_form(const struct printer *printer, const struct style *style)
{
    return !on_receipt(printer) && style->rotation != UPRIGHT;
}

static void add_character(struct printer *printer, const struct style *style,
                          const struct character *character)
{
    make_room(printer, style, stamp_width(style, character));
    check_line_mates(printer, style);

    unsigned left = printer->line.x;

    printer->line.half_rows |= is_turned_on_form(printer, style);
    stamp_character(printer, style, character);
    note_character(printer, character->code, left);
}

static struct character resident_character(struct printer *printer, const struct style *style,
                                           uint32_t code)
{
    const struct escpos_slip *slip = &printer->setup.model.slip;
    enum escpos_pitch pitch = layout_of(printer)->pitch;
    struct character character = {.code = code,
                                  .cell = font_cell(printer, pitch),
                                  .right_spacing = spacing_of(printer)->character};

    if (!is_tpg(printer))
        character.descent = pitch == ESCPOS_PITCH_STANDARD ? EPSON_DESCENT : 1;
    if (is_turned_on_form(printer, style)) {
        character.cell.height = 2 * SLIP_CELL_ROWS;
        character.right_spacing = slip->dots / slip->rotated_columns - character.cell.height;
    }
    return character;
}

/* Returns the character's code. */
static uint32_t add_byte(struct printer *printer, const struct style *style, uint8_t byte)
{
    uint32_t code =
        code_page_character(&printer->setup.model, style->code_page, style->national_set, byte);
    struct character character = resident_character(printer, style, code);

    character.glyph = user_glyph(printer, byte);
    if (character.glyph && on_receipt(printer))
        character.cell.width = MAX(character.cell.width, character.glyph->width);
    else if (code == UNKNOWN_CHARACTER && is_tpg(printer))
        violation(printer, "code page %u has no character %02X", style->code_page, byte);
    add_character(printer, style, &character);
    return character.glyph ? byte : code;
}

static uint32_t add_pair(struct printer *printer, struct style style, const char *encoding,
                         uint8_t second)
{
    struct kanji_style *kanji = &printer->modes.kanji;
    struct character character =
        kanji_character(printer, encoding, (uint8_t[]){kanji->lead, second});

    kanji->lead = 0;
    style.width = kanji->width;
    style.height = kanji->height;
    style.underline_rows = kanji->underline_rows;
    add_character(printer, &style, &character);
    return character.glyph ? second : character.code;
}

void run_text(struct printer *printer, const struct escpos_command *command)
{
    struct style style = style_in_force(printer);
    struct kanji_style *kanji = &printer->modes.kanji;
    const char *encoding = kanji_encoding(printer, command->data, command->data_size);
    bool unknown = false;

    for (size_t i = 0; i < command->data_size && !track_of(printer)->too_long; i++) {
        uint8_t byte = command->data[i];

        if (kanji->lead)
            unknown |= add_pair(printer, style, encoding, byte) == UNKNOWN_CHARACTER;
        else if (kanji_begins_with(encoding, byte))
            kanji->lead = byte;
        else
            unknown |= add_byte(printer, &style, byte) == UNKNOWN_CHARACTER;
        printer->offset++;
    }
    if (unknown && !is_tpg(printer))
        report_undrawn(printer, "characters of a table that is not known");
}

void print_own_line(struct printer *printer, const char *text)
{
    struct style style = style_in_force(printer);

    for (; *text && !track_of(printer)->too_long; text = g_utf8_next_char(text)) {
        struct character character = resident_character(printer, &style, g_utf8_get_char(text));

        add_character(printer, &style, &character);
    }
    line_feed(printer, 1);
}

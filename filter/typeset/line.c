#include "filter/typeset/line.h"

#include <string.h>

enum {
    ZERO_WIDTH_JOINER = 0x200d,
    EMOJI_PRESENTATION = 0xfe0f,
    FIRST_FLAG_LETTER = 0x1f1e6,
    LAST_FLAG_LETTER = 0x1f1ff,
    FIRST_SKIN_TONE = 0x1f3fb,
    LAST_SKIN_TONE = 0x1f3ff,
    FIRST_COMBINING = 0x300,
};

/* The blocks that Unicode keeps for scripts written right to left. */
static const gunichar right_to_left_blocks[][2] = {
    {0x0590, 0x08ff}, {0xfb1d, 0xfdff}, {0xfe70, 0xfefc}, {0x10800, 0x10fff}, {0x1e800, 0x1efff},
};

static bool is_right_to_left(gunichar character)
{
    for (size_t i = 0; i < G_N_ELEMENTS(right_to_left_blocks); i++)
        if (character >= right_to_left_blocks[i][0] && character <= right_to_left_blocks[i][1])
            return true;
    return false;
}

static bool is_flag_letter(gunichar character)
{
    return character >= FIRST_FLAG_LETTER && character <= LAST_FLAG_LETTER;
}

static bool joins(const struct glyph *glyph, gunichar previous, gunichar next)
{
    if (next < FIRST_COMBINING)
        return false;
    if (is_flag_letter(next))
        return is_flag_letter(previous) && !*g_utf8_next_char(glyph->text);
    return g_unichar_iszerowidth(next) || g_unichar_ismark(next) ||
           (next >= FIRST_SKIN_TONE && next <= LAST_SKIN_TONE) ||
           (previous == ZERO_WIDTH_JOINER && g_unichar_type(next) == G_UNICODE_OTHER_SYMBOL);
}

/* Signs that take room of their own, and the selector that makes a symbol an emoji. */
static bool widens(gunichar character)
{
    return character == EMOJI_PRESENTATION || g_unichar_type(character) == G_UNICODE_SPACING_MARK;
}

struct glyph glyph_of(gunichar character, const struct escpos_style *style)
{
    struct glyph glyph = {.style = *style};

    glyph.cells = g_unichar_iswide(character) || is_flag_letter(character) ? 2 : 1;
    g_unichar_to_utf8(character, glyph.text);
    return glyph;
}

bool glyph_read(const char **text, const struct escpos_style *style, struct glyph *glyph)
{
    gunichar character = g_utf8_get_char(*text);

    *glyph = glyph_of(character, style);
    *text = g_utf8_next_char(*text);
    if (g_unichar_type(character) == G_UNICODE_FORMAT)
        return false;
    for (size_t size = strlen(glyph->text);; *text = g_utf8_next_char(*text)) {
        gunichar next = g_utf8_get_char(*text);

        if (!joins(glyph, character, next) || size + g_unichar_to_utf8(next, NULL) >= GLYPH_SIZE)
            return true;
        size += g_unichar_to_utf8(next, glyph->text + size);
        if (widens(next))
            glyph->cells = 2;
        character = next;
    }
}

static bool is_cjk(gunichar character)
{
    return g_unichar_iswide(character) && g_unichar_isalpha(character);
}

enum ambiguous_width ambiguous_width_in(const char *text, enum ambiguous_width ambiguous)
{
    if (ambiguous != WIDE_BESIDE_CJK)
        return ambiguous;
    for (; *text; text = g_utf8_next_char(text))
        if ((signed char)*text < 0 && is_cjk(g_utf8_get_char(text)))
            return WIDE_SIGNS;
    return WIDE_NONE;
}

void glyph_widen(struct glyph *glyph, enum ambiguous_width ambiguous)
{
    if (ambiguous == WIDE_NONE)
        return;

    gunichar character = g_utf8_get_char(glyph->text);

    if (g_unichar_iswide_cjk(character) &&
        (ambiguous == WIDE_ALL || !(g_unichar_isalpha(character) || glyph_is_box(glyph))))
        glyph->cells = 2;
}

bool glyph_is_box(const struct glyph *glyph)
{
    return glyph->text[1] && g_utf8_get_char(glyph->text) >= L'─' &&
           g_utf8_get_char(glyph->text) <= L'╿';
}

bool glyph_is_box_side(const struct glyph *glyph)
{
    return glyph_is_box(glyph) && !strstr("─━═┄┅┈┉╌╍", glyph->text);
}

bool glyph_is_blank(const struct glyph *glyph)
{
    const struct escpos_style *style = &glyph->style;

    return glyph_is_space(glyph) && !style->underline && !style->reverse &&
           style->background == ESCPOS_WHITE;
}

bool glyph_needs_shaping(const struct glyph *glyph)
{
    gunichar character = g_utf8_get_char(glyph->text);

    switch (g_unichar_get_script(character)) {
    case G_UNICODE_SCRIPT_COMMON:
    case G_UNICODE_SCRIPT_INHERITED:
    case G_UNICODE_SCRIPT_LATIN:
    case G_UNICODE_SCRIPT_GREEK:
    case G_UNICODE_SCRIPT_CYRILLIC:
        return false;
    default:
        return !g_unichar_iswide(character);
    }
}

bool text_is_right_to_left(const char *text)
{
    for (; *text; text = g_utf8_next_char(text))
        if (g_unichar_isalpha(g_utf8_get_char(text)))
            return is_right_to_left(g_utf8_get_char(text));
    return false;
}

void line_clear(struct line *line, const struct escpos_style *style)
{
    line->style = *style;
    line->count = 0;
    line->columns = 0;
    line->right_to_left = false;
    line->fitted_columns = 0;
    line->tight = false;
}

void line_add(struct line *line, const struct glyph *glyph)
{
    if (line->columns + glyph_columns(glyph) > ESCPOS_MAX_COLUMNS)
        return;
    line->glyphs[line->count++] = *glyph;
    line->columns += glyph_columns(glyph);
}

void line_truncate(struct line *line, unsigned count)
{
    while (line->count > count)
        line->columns -= glyph_columns(&line->glyphs[--line->count]);
}

const struct escpos_style *line_tallest(const struct line *line)
{
    const struct escpos_style *tallest = line->count ? &line->glyphs[0].style : &line->style;

    for (unsigned i = 1; i < line->count; i++)
        if (escpos_cells_along(&line->glyphs[i].style) > escpos_cells_along(tallest))
            tallest = &line->glyphs[i].style;
    return tallest;
}

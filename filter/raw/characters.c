#include "filter/raw/characters.h"

#include <string.h>

#include "escpos/epson_pages.h"
#include "filter/raw/layout.h"
#include "filter/raw/print.h"
#include "filter/typeset/line.h"

/* The bits of FS ! and GS !. */
enum {
    KANJI_WIDE = 1 << 2,
    KANJI_TALL = 1 << 3,
    SIZE_UNUSED_BITS = 0x88,
};

enum { COLUMN_BYTES = 3, UTF_8 = 2, NO_BREAK_SPACE = 0xa0, SOFT_HYPHEN = 0xad };

/* The one with that code, or else a free one; NULL if there is neither. */
static struct user_kanji *user_kanji(struct modes *modes, unsigned code)
{
    struct user_kanji *free_one = NULL;

    for (unsigned i = 0; i < MAX_USER_KANJI; i++) {
        if (!modes->user_kanji[i].glyph.defined)
            free_one = &modes->user_kanji[i];
        else if (modes->user_kanji[i].code == code)
            return &modes->user_kanji[i];
    }
    return free_one;
}

static void make_kanji(struct modes *modes, unsigned code, struct character *character)
{
    const struct user_kanji *own = user_kanji(modes, code);

    character->cell_width = character->cell_height = KANJI_SIZE;
    character->style.width = modes->kanji.width;
    character->style.height = modes->kanji.height;
    character->style.spacing = modes->kanji.spacing;
    character->style.underline = modes->kanji.underline;
    if (own)
        character->glyph = own->glyph;
}

static struct character character_of(struct epson *epson, const struct decoded *decoded)
{
    struct modes *modes = &epson->modes;
    struct character character = {.style = modes->style, .may_be_euro = decoded->may_be_euro};
    struct text_style *style = &character.style;
    gunichar letter = decoded->character;

    style->font_b &= !on_form(epson);
    style->clockwise &= !epson->page.open;
    style->bold |= modes->double_strike;
    character.cell_width = style->font_b ? FONT_B_WIDTH : FONT_A_WIDTH;
    character.cell_height = style->font_b ? FONT_B_HEIGHT : FONT_A_HEIGHT;
    if (decoded->kanji)
        make_kanji(modes, decoded->code, &character);
    else if (modes->uses_glyphs && decoded->code - ' ' < USER_GLYPHS)
        character.glyph = modes->glyphs[style->font_b][decoded->code - ' '];
    if (decoded->unicode) {
        struct glyph glyph = glyph_of(letter, &ESCPOS_PLAIN);

        character.cell_width *= glyph.cells;
        character.shaped = glyph_needs_shaping(&glyph);
    }
    /* An Epson prints a space for a byte that its page lacks. */
    if (letter == NO_CHARACTER || letter == NO_BREAK_SPACE)
        letter = ' ';
    g_unichar_to_utf8(letter == SOFT_HYPHEN ? '-' : letter, character.text);
    return character;
}

static void add_character(struct epson *epson, const struct decoded *decoded)
{
    struct text_line *line = &epson->line;
    struct character character = character_of(epson, decoded);
    unsigned left = decoded->kanji ? epson->modes.kanji_left * character.style.width : 0;

    if ((line->x > 0 && line->x + left + character_advance(&character) > print_area(epson).width) ||
        line->count == MAX_LINE_CHARACTERS)
        print_line(epson, line_spacing(epson));
    line->x += left;
    text_line_add(line, &character);
}

/* Accents join their letter. What is invisible and joins nothing takes no cell. */
static bool takes_no_cell(struct text_line *line, const struct decoded *decoded)
{
    return g_unichar_iszerowidth(decoded->character) &&
           (text_line_add_mark(line, decoded->character) || decoded->unicode);
}

void run_text(struct epson *epson, const struct epson_command *command)
{
    struct decoded decoded[CHARSET_MAX_DECODED];
    size_t count = charset_decode(epson->charset, &epson->modes.charset, command, decoded);

    for (size_t i = 0; i < count; i++) {
        if (decoded[i].character == NO_CHARACTER && !decoded[i].kanji &&
            !epson->noted[EPSON_TEXT]) {
            warn(epson, "the code page has no character %02X, so a space is printed",
                 decoded[i].code);
            epson->noted[EPSON_TEXT] = true;
        }
        if (!takes_no_cell(&epson->line, &decoded[i]))
            add_character(epson, &decoded[i]);
    }
}

void run_print_mode(struct epson *epson, const struct epson_command *command)
{
    struct text_style *style = &epson->modes.style;
    unsigned bits = command->operands[0];

    if (command->id == EPSON_PRINT_MODE) {
        style->font_b = bits & EPSON_MODE_FONT_B;
        style->bold = bits & EPSON_MODE_BOLD;
        style->height = bits & EPSON_MODE_TALL ? 2 : 1;
        style->width = bits & EPSON_MODE_WIDE ? 2 : 1;
        style->underline = bits & EPSON_MODE_UNDERLINE ? 1 : 0;
    } else if (bits & SIZE_UNUSED_BITS) {
        warn_out_of_range(epson, command);
    } else {
        style->width = epson->modes.kanji.width = (bits >> 4) + 1;
        style->height = epson->modes.kanji.height = (bits & 0x0f) + 1;
    }
}

void run_style(struct epson *epson, const struct epson_command *command)
{
    struct text_style *style = &epson->modes.style;
    unsigned choice = epson_selector(command->operands[0]);
    bool on = command->operands[0] & 1;

    if (command->id == EPSON_BOLD)
        style->bold = on;
    else if (command->id == EPSON_DOUBLE_STRIKE)
        epson->modes.double_strike = on;
    else if (command->id == EPSON_REVERSE)
        style->reverse = on;
    else if (command->id == EPSON_SMOOTHING)
        style->smoothing = on;
    else if (command->id == EPSON_CHARACTER_SPACING)
        style->spacing = MIN(dots_along(epson, command->operands[0]), UINT8_MAX);
    else if (choice > (command->id == EPSON_COLOR ? 1 : 2))
        warn_out_of_range(epson, command);
    else if (command->id == EPSON_FONT)
        style->font_b = choice;
    else if (command->id == EPSON_UNDERLINE)
        style->underline = choice;
    else if (command->id == EPSON_CLOCKWISE)
        style->clockwise = choice;
    else
        style->red = choice;
}

void run_charset(struct epson *epson, const struct epson_command *command)
{
    struct charset_modes *modes = &epson->modes.charset;
    unsigned number = command->operand_count ? command->operands[0] : 0;

    if (command->id == EPSON_KANJI_ON || command->id == EPSON_KANJI_OFF) {
        modes->kanji = command->id == EPSON_KANJI_ON;
    } else if (command->id == EPSON_KANJI_CODING) {
        modes->shift_jis = epson_selector(number) != 0;
    } else if (command->id == EPSON_ENCODING) {
        modes->utf8 = epson_selector(number) == UTF_8;
    } else if (command->id == EPSON_NATIONAL_SET && number <= EPSON_LAST_SET) {
        modes->national_set = number;
    } else if (command->id == EPSON_CODE_PAGE && charset_knows_page(epson->charset, number)) {
        modes->has_page = true;
        modes->page = number;
    } else {
        warn_out_of_range(epson, command);
    }
}

void run_kanji_style(struct epson *epson, const struct epson_command *command)
{
    struct text_style *style = &epson->modes.kanji;
    unsigned bits = command->operands[0];

    if (command->id == EPSON_KANJI_MODE) {
        style->width = bits & KANJI_WIDE ? 2 : 1;
        style->height = bits & KANJI_TALL ? 2 : 1;
        style->underline = bits & EPSON_MODE_UNDERLINE ? 1 : 0;
    } else if (command->id == EPSON_KANJI_QUADRUPLE) {
        style->width = style->height = bits & 1 ? 2 : 1;
    } else if (command->id == EPSON_KANJI_SPACING) {
        epson->modes.kanji_left = MIN(dots_along(epson, bits), UINT8_MAX);
        style->spacing = MIN(dots_along(epson, command->operands[1]), UINT8_MAX);
    } else if (epson_selector(bits) <= 2) {
        style->underline = epson_selector(bits);
    }
}

static void define_glyphs(struct user_glyph *glyphs, const struct epson_command *command)
{
    unsigned column_bytes = command->operands[0];
    const uint8_t *data = command->data;

    for (unsigned code = command->operands[1]; code <= command->operands[2]; code++) {
        struct user_glyph glyph = {.defined = true};
        unsigned width = *data++;

        for (unsigned x = 0; x < width; x++, data += column_bytes)
            memcpy(glyph.columns + COLUMN_BYTES * x, data, column_bytes);
        if (code - ' ' < USER_GLYPHS)
            glyphs[code - ' '] = glyph;
    }
}

static void define_kanji(struct modes *modes, const struct epson_command *command)
{
    unsigned code = command->operands[0] << 8 | command->operands[1];
    struct user_kanji *kanji = user_kanji(modes, code);

    if (!kanji)
        return;
    *kanji = (struct user_kanji){code, {.defined = command->id == EPSON_DEFINE_KANJI}};
    memcpy(kanji->glyph.columns, command->data, command->data_size);
}

void run_glyphs(struct epson *epson, const struct epson_command *command)
{
    struct user_glyph *glyphs = epson->modes.glyphs[epson->modes.style.font_b];
    unsigned first = command->operands[0];

    if (command->id == EPSON_USER_GLYPHS)
        epson->modes.uses_glyphs = first & 1;
    else if (command->id == EPSON_DEFINE_GLYPHS)
        define_glyphs(glyphs, command);
    else if (command->id != EPSON_DELETE_GLYPH)
        define_kanji(&epson->modes, command);
    else if (first - ' ' < USER_GLYPHS)
        glyphs[first - ' '].defined = false;
}

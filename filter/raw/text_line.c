#include "filter/raw/text_line.h"

#include <string.h>

#include "filter/raw/charset.h"

unsigned character_width(const struct character *character)
{
    const struct text_style *style = &character->style;

    return style->clockwise ? character->cell_height * style->height
                            : character->cell_width * style->width;
}

unsigned character_height(const struct character *character)
{
    const struct text_style *style = &character->style;

    return style->clockwise ? character->cell_width * style->width
                            : character->cell_height * style->height;
}

unsigned character_advance(const struct character *character)
{
    return character_width(character) + character->style.spacing * character->style.width;
}

bool character_is_blank(const struct character *character)
{
    return strcmp(character->text, " ") == 0 && !character->glyph.defined &&
           !character->style.underline && !character->style.reverse;
}

static void move_past(struct text_line *line, unsigned width, unsigned height)
{
    line->x += width;
    line->extent = MAX(line->extent, line->x);
    line->height = MAX(line->height, height);
}

void text_line_add(struct text_line *line, const struct character *character)
{
    line->characters[line->count] = *character;
    line->characters[line->count++].x = line->x;
    move_past(line, character_advance(character), character_height(character));
}

bool text_line_add_mark(struct text_line *line, gunichar mark)
{
    if (line->count == 0)
        return false;

    char *text = line->characters[line->count - 1].text;
    size_t size = strlen(text);
    gunichar composed;

    if (*text == ' ' || size + g_unichar_to_utf8(mark, NULL) >= CHARACTER_TEXT_SIZE)
        return false;
    if (!*g_utf8_next_char(text) && g_unichar_compose(g_utf8_get_char(text), mark, &composed)) {
        mark = composed;
        size = 0;
    }
    text[size + g_unichar_to_utf8(mark, text + size)] = '\0';
    return true;
}

void text_line_add_column(struct text_line *line, uint32_t dots)
{
    line->band[line->x] |= dots;
    line->has_band = true;
    move_past(line, 1, BAND_ROWS);
}

/* Nearly every line is in order already. */
static void sort(struct text_line *line)
{
    for (unsigned i = 1; i < line->count; i++)
        for (struct character *later = &line->characters[i];
             later > line->characters && later[-1].x > later->x; later--) {
            struct character moved = *later;

            *later = later[-1];
            later[-1] = moved;
        }
}

static void drop_covered_spaces(struct text_line *line)
{
    unsigned kept = 0, end = 0;

    for (unsigned i = 0; i < line->count; i++) {
        const struct character *character = &line->characters[i];
        unsigned right = character->x + character_advance(character);

        if (character_is_blank(character) &&
            (character->x < end || (i + 1 < line->count && character[1].x < right)))
            continue;
        end = MAX(end, right);
        line->characters[kept++] = *character;
    }
    line->count = kept;
}

static void find_euro_signs(struct text_line *line)
{
    gunichar text[MAX_LINE_CHARACTERS];

    for (unsigned i = 0; i < line->count; i++)
        text[i] = g_utf8_get_char(line->characters[i].text);
    for (unsigned i = 0; i < line->count; i++)
        if (line->characters[i].may_be_euro && is_beside_amount(text, line->count, i))
            g_strlcpy(line->characters[i].text, "€", CHARACTER_TEXT_SIZE);
}

void text_line_finish(struct text_line *line)
{
    sort(line);
    drop_covered_spaces(line);
    find_euro_signs(line);
}

bool text_line_has_ink(const struct text_line *line)
{
    for (unsigned i = 0; i < line->count; i++)
        if (!character_is_blank(&line->characters[i]))
            return true;
    return line->has_band;
}

void text_line_clear(struct text_line *line)
{
    if (line->has_band)
        memset(line->band, 0, MIN(line->extent, MAX_LINE_DOTS) * sizeof *line->band);
    line->x = line->extent = line->height = line->count = 0;
    line->has_band = false;
}

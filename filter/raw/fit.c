#include "filter/raw/fit.h"

enum { EPSON_DOTS = 576, MAX_SPACING = 32, MAX_FORM_SIZE = 2 };

/* How one line's dots become the printer's. */
struct scale {
    enum escpos_pitch pitch;
    unsigned printer_dots;
    unsigned epson_dots;
};

/* The guides give a count of columns, and do not say that a line may run past them. */
static unsigned assured_dots(const struct fitter *fitter, enum escpos_pitch pitch)
{
    return fitter->format.head->columns[pitch] * fitter->format.model->font.width[pitch];
}

void fitter_init(struct fitter *fitter, const struct escpos_text_format *format)
{
    const struct escpos_head *head = format->head;
    unsigned paper_dots = MIN(head->dots, EPSON_DOTS), columns = paper_dots / FONT_A_WIDTH;

    *fitter = (struct fitter){.format = *format, .paper_dots = paper_dots};
    fitter->pages.model = format->model;
    if (head->columns[ESCPOS_PITCH_STANDARD] < columns)
        fitter->pitch = ESCPOS_PITCH_COMPRESSED;
    fitter->column_dots = assured_dots(fitter, fitter->pitch) / columns;
    fitter->margin = (head->dots - paper_dots * fitter->column_dots / FONT_A_WIDTH) / 2;
}

struct area fitter_area(const struct fitter *fitter, const struct area *area)
{
    return (struct area){fitter->margin + area->left * fitter->column_dots / FONT_A_WIDTH,
                         area->width * fitter->column_dots / FONT_A_WIDTH, area->alignment,
                         area->upside_down};
}

/* Up to the last that has ink. */
static unsigned inked_count(const struct text_line *line)
{
    unsigned count = line->count;

    while (count > 0 && character_is_blank(&line->characters[count - 1]))
        count--;
    return count;
}

/* Square corners join the printer's own lines, as drawn ones would not. */
static uint32_t nearest_character(gunichar character)
{
    static const gunichar rounded[] = U"╭╮╰╯", square[] = U"┌┐└┘";

    for (unsigned i = 0; rounded[i]; i++)
        if (character == rounded[i])
            return square[i];
    return character;
}

/* The printers take one code page for a line, and print no character over another. */
static bool fit_bytes(struct fitter *fitter, const struct text_line *line,
                      struct fitted_line *fitted)
{
    uint32_t text[ESCPOS_MAX_COLUMNS];
    bool is_ascii = true;

    fitted->count = inked_count(line);
    if (line->has_band || fitted->count > ESCPOS_MAX_COLUMNS)
        return false;
    for (unsigned i = 0; i < fitted->count; i++) {
        const struct character *character = &line->characters[i];

        if (character->glyph.defined || character->shaped || character->cell_width > FONT_A_WIDTH ||
            *g_utf8_next_char(character->text) ||
            (i > 0 && character->x < character[-1].x + character_width(character - 1)))
            return false;
        text[i] = nearest_character(g_utf8_get_char(character->text));
        is_ascii &= text[i] < ESCPOS_UPPER_HALF;
    }

    const struct escpos_code_page *page =
        escpos_page_for(&fitter->pages, fitter->page, text, fitted->count);

    if (!page)
        return false;
    for (unsigned i = 0; i < fitted->count; i++)
        fitted->letters[i] =
            (struct fitted_letter){.byte = escpos_page_byte(&fitter->pages, page, text[i])};
    fitter->page = page;
    fitted->page = is_ascii ? NULL : page;
    return true;
}

/* Nor do they take two pitches on a line, or turned characters beside upright ones. */
static bool choose_scale(const struct fitter *fitter, const struct text_line *line, unsigned count,
                         struct scale *scale)
{
    unsigned font_b = 0, turned = 0;

    for (unsigned i = 0; i < count; i++) {
        font_b += line->characters[i].style.font_b;
        turned += line->characters[i].style.clockwise;
    }
    if (turned)
        *scale = (struct scale){font_b ? ESCPOS_PITCH_COMPRESSED : ESCPOS_PITCH_STANDARD, 1, 1};
    else if (font_b == count)
        *scale =
            (struct scale){ESCPOS_PITCH_COMPRESSED,
                           fitter->format.model->font.width[ESCPOS_PITCH_COMPRESSED], FONT_B_WIDTH};
    else
        *scale = (struct scale){fitter->pitch, fitter->column_dots, FONT_A_WIDTH};
    return (turned == 0 || turned == count) && (!font_b || scale->pitch == ESCPOS_PITCH_COMPRESSED);
}

static struct escpos_style receipt_style(const struct escpos_model *model,
                                         const struct text_style *style)
{
    bool red = style->red && escpos_has(model, ESCPOS_HAS_TWO_COLORS);

    return (struct escpos_style){
        .width = style->width,
        .height = style->height,
        .color = red ? ESCPOS_COLOR : ESCPOS_BLACK,
        .reverse = style->reverse,
        .smoothing = style->smoothing && escpos_has(model, ESCPOS_HAS_SMOOTHING),
        .bold = style->bold,
        .underline = style->underline,
        .rotation = style->clockwise ? ESCPOS_CLOCKWISE : ESCPOS_UPRIGHT,
    };
}

static unsigned scaled(const struct scale *scale, unsigned dots)
{
    return dots * scale->printer_dots / scale->epson_dots;
}

/* Gives each letter its style, and its place from the start of the line. */
static bool fit_cells(const struct fitter *fitter, const struct text_line *line,
                      const struct scale *scale, struct fitted_line *fitted)
{
    unsigned end = 0;

    fitted->height = 0;
    for (unsigned i = 0; i < fitted->count; i++) {
        const struct character *character = &line->characters[i];
        struct fitted_letter *letter = &fitted->letters[i];
        bool adjoins = i > 0 && character->x == character[-1].x + character_advance(character - 1);

        letter->style = receipt_style(fitter->format.model, &character->style);
        letter->style.pitch = scale->pitch;

        struct escpos_cell cell = escpos_text_cell(&fitter->format, &letter->style);
        unsigned width = (unsigned)cell.width * escpos_cells_across(&letter->style);
        unsigned wanted = scaled(scale, character_advance(character));
        unsigned spacing = (MAX(wanted, width) - width) / letter->style.width;

        if (!letter->style.rotation)
            spacing = MIN(spacing, scaled(scale, character->cell_width + character->style.spacing) -
                                       (unsigned)cell.width);
        if (spacing > MAX_SPACING)
            return false;
        letter->spacing = spacing;
        letter->thick_underline = character->style.underline > 1;
        letter->advance = width + spacing * letter->style.width;
        letter->x = adjoins ? end : MAX(end, scaled(scale, character->x));
        end = letter->x + letter->advance;
        fitted->height = MAX(fitted->height, cell.height * escpos_cells_along(&letter->style));
    }
    return true;
}

static bool has_columns(const struct fitted_line *fitted)
{
    for (unsigned i = 1; i < fitted->count; i++) {
        const struct fitted_letter *letter = &fitted->letters[i];

        if (letter->x != letter[-1].x + letter[-1].advance ||
            (letter->byte == ' ' && letter[-1].byte == ' '))
            return true;
    }
    return false;
}

/* The printer's font is wider than font B, so a long line of it starts further left, and a longer
 * one is drawn. The lines after it do likewise, to keep the columns of a table. */
static unsigned font_b_dots(struct fitter *fitter, const struct fitted_line *fitted, unsigned end)
{
    fitter->font_b_dots = MAX(fitter->font_b_dots, end);
    if (fitter->font_b_dots > assured_dots(fitter, ESCPOS_PITCH_COMPRESSED) && !has_columns(fitted))
        return end;
    return fitter->font_b_dots;
}

bool fit_receipt_line(struct fitter *fitter, const struct text_line *line, const struct area *area,
                      struct fitted_line *fitted)
{
    struct scale scale;

    if (!fit_bytes(fitter, line, fitted) || !choose_scale(fitter, line, fitted->count, &scale) ||
        !fit_cells(fitter, line, &scale, fitted))
        return false;

    const struct character *last = &line->characters[fitted->count - 1];
    const struct fitted_letter *letter = &fitted->letters[fitted->count - 1];
    struct area columns = fitter_area(fitter, area);
    unsigned end = letter->x + letter->advance, limit = assured_dots(fitter, scale.pitch);
    unsigned white = MAX(line->extent, line->x) - last->x - character_advance(last);
    unsigned start = area_start(&columns, end + scaled(&scale, white));

    if (scale.epson_dots == FONT_B_WIDTH && area->alignment == ESCPOS_LEFT)
        end = font_b_dots(fitter, fitted, end);
    if (end > limit)
        return false;
    start = MIN(start, limit - end);
    fitted->margin = MIN(start, fitter->margin);
    for (unsigned i = 0; i < fitted->count; i++) {
        fitted->letters[i].x += start;
        fitted->letters[i].style.upside_down = area->upside_down;
    }
    return true;
}

/* The slip's compressed pitch is font A's. It has no mixed heights, and ignores positions. */
bool fit_form_line(struct fitter *fitter, const struct text_line *line, const struct area *area,
                   struct fitted_line *fitted)
{
    const struct escpos_model *model = fitter->format.model;
    unsigned start = area_start(area, MAX(line->extent, line->x)), end = 0;
    bool tall = line->height > FONT_A_HEIGHT && escpos_has(model, ESCPOS_HAS_SLIP_LAYOUT);

    if (!fit_bytes(fitter, line, fitted))
        return false;
    for (unsigned i = 0; i < fitted->count; i++) {
        const struct character *character = &line->characters[i];
        struct fitted_letter *letter = &fitted->letters[i];

        if (character->style.clockwise)
            return false;
        letter->style = ESCPOS_PLAIN;
        letter->style.width = letter->advance = MIN(character->style.width, MAX_FORM_SIZE);
        letter->style.height = tall ? MAX_FORM_SIZE : 1;
        letter->style.bold = character->style.bold;
        letter->style.underline = character->style.underline;
        letter->style.pitch = ESCPOS_PITCH_COMPRESSED;
        letter->style.upside_down = area->upside_down;
        letter->x = MAX(end, (start + character->x) / FONT_A_WIDTH);
        end = letter->x + letter->advance;
    }
    fitted->margin = fitted->height = 0;
    return end <= model->slip.columns[ESCPOS_PITCH_COMPRESSED];
}

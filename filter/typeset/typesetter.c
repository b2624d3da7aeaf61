#include "filter/typeset/typesetter.h"

#include "escpos/codepage.h"
#include "filter/pieces.h"
#include "filter/printout.h"
#include "filter/typeset/draw.h"

enum {
    NO_PASSAGE = -1,
    FORM_DRAWN_GAP = 2, /* on a form, a drawn line is taller than the printer's own */
};

struct typesetter {
    const struct text_area *area;
    struct blocks *blocks;
    bool separate_pages;
    bool has_color;
    bool has_drawn_box;
    bool has_native_box;
    unsigned lines;     /* blank ones too, which the length limit may never see */
    unsigned rows_left; /* before one copy passes its share of the length limit */

    struct block block;    /* being made */
    unsigned picture_rows; /* in `block`, waiting for more */
    unsigned gap;          /* held back until it is known what follows */

    bool piece_begun; /* a piece is one receipt or one form */
    off_t piece_start;
    unsigned piece_rows;
    bool passage_wanted;
    off_t passage_start;

    struct escpos_pages pages;
    const struct escpos_code_page *page; /* the last that was needed */
    struct draw *draw;                   /* NULL until needed, since fonts are slow to load */
};

struct typesetter *typesetter_new(const struct text_area *area, struct blocks *blocks,
                                  unsigned copies, bool separate_pages)
{
    struct typesetter *typesetter = g_new0(struct typesetter, 1);

    typesetter->area = area;
    typesetter->blocks = blocks;
    typesetter->separate_pages = separate_pages;
    typesetter->rows_left = station_rows(area->settings, PRINTOUT_MAX_METRES * 1000) / copies;
    typesetter->passage_start = NO_PASSAGE;
    typesetter->pages.model = area->format.model;
    return typesetter;
}

void typesetter_free(struct typesetter *typesetter)
{
    draw_free(typesetter->draw);
    g_free(typesetter);
}

const struct text_area *typesetter_area(const struct typesetter *typesetter)
{
    return typesetter->area;
}

static bool store(struct typesetter *typesetter, const struct block *block)
{
    if (block->header.rows > typesetter->rows_left)
        return FAIL("The job, with any copies, is longer than the limit of %d m",
                    PRINTOUT_MAX_METRES);
    typesetter->rows_left -= block->header.rows;
    typesetter->piece_rows += block->header.rows;
    return !job_cancelled() && blocks_add(typesetter->blocks, block);
}

/* For the kinds that have no content. */
static bool store_mark(struct typesetter *typesetter, enum block_kind kind, unsigned rows)
{
    struct block mark;

    mark.header = (struct block_header){.kind = kind, .rows = rows};
    return (kind == BLOCK_GAP && rows == 0) || store(typesetter, &mark);
}

/* On a form, blank lines are how text finds its place, so they stay. */
static bool store_gap(struct typesetter *typesetter, bool at_top)
{
    const struct settings *settings = typesetter->area->settings;
    unsigned rows = typesetter->gap;

    typesetter->gap = 0;
    if (text_area_is_form(typesetter->area))
        return store_mark(typesetter, BLOCK_GAP, rows);
    if (at_top)
        return settings->trim == TRIM_BOTH || store_mark(typesetter, BLOCK_GAP, rows);
    if (settings->max_gap_mm != GAP_KEEP)
        rows = MIN(rows, station_rows(settings, settings->max_gap_mm));
    return store_mark(typesetter, BLOCK_GAP, rows);
}

static bool end_passage(struct typesetter *typesetter)
{
    off_t start = typesetter->passage_start;

    typesetter->passage_start = NO_PASSAGE;
    return start == NO_PASSAGE || blocks_turn(typesetter->blocks, start, typesetter->area->width);
}

static bool end_piece(struct typesetter *typesetter)
{
    const struct text_area *area = typesetter->area;
    unsigned gap =
        area->settings->trim == TRIM_NONE && !text_area_is_form(area) ? typesetter->gap : 0;

    /* Along a form, turned lines keep their distance from its top edge. */
    if (area->lengthwise && area->settings->upside_down)
        gap = area->form_rows - MIN(typesetter->piece_rows, area->form_rows);
    typesetter->gap = 0;
    if (!typesetter->piece_begun)
        return true;
    typesetter->piece_begun = false;
    if (!end_passage(typesetter) || !store_mark(typesetter, BLOCK_GAP, gap))
        return false;
    return !area->settings->upside_down ||
           blocks_turn(typesetter->blocks, typesetter->piece_start, area->width);
}

static bool begin_piece(struct typesetter *typesetter)
{
    typesetter->piece_begun = true;
    typesetter->piece_rows = 0;
    if (!store_mark(typesetter, BLOCK_GAP, typesetter->area->top_rows))
        return false;
    typesetter->piece_start = typesetter->blocks->size;
    return store_gap(typesetter, true);
}

static bool overruns_form(const struct typesetter *typesetter, unsigned rows)
{
    return typesetter->piece_begun && typesetter->area->form_rows &&
           typesetter->piece_rows + typesetter->gap + rows > typesetter->area->form_rows;
}

/* Stores `typesetter->block`, after what must come before it. */
static bool store_content(struct typesetter *typesetter)
{
    if (overruns_form(typesetter, typesetter->block.header.rows) &&
        !(end_piece(typesetter) && store_mark(typesetter, BLOCK_PAGE_END, 0)))
        return false;
    if (!(typesetter->piece_begun ? store_gap(typesetter, false) : begin_piece(typesetter)))
        return false;
    if (typesetter->area->lengthwise && overruns_form(typesetter, typesetter->block.header.rows))
        return REPORT_FAIL(typesetter->area->report, "This would lie beyond the edge of the form");
    if (typesetter->passage_wanted && typesetter->passage_start == NO_PASSAGE)
        typesetter->passage_start = typesetter->blocks->size;
    if (typesetter->area->format.station == ESCPOS_VALIDATION &&
        typesetter->piece_rows + typesetter->block.header.rows > ESCPOS_VALIDATION_ROWS)
        report_warning(typesetter->area->report, "The printer allows four validation lines unless "
                                                 "it is set for more");
    return store(typesetter, &typesetter->block);
}

static bool end_picture(struct typesetter *typesetter)
{
    unsigned rows = typesetter->picture_rows;

    typesetter->picture_rows = 0;
    typesetter->block.header =
        (struct block_header){.kind = BLOCK_DOTS, .rows = rows, .count = rows};
    return rows == 0 || store_content(typesetter);
}

bool typesetter_add_dots(struct typesetter *typesetter, const struct dot_row *row)
{
    typesetter->block.dots[typesetter->picture_rows++] = *row;
    return typesetter->picture_rows < BLOCK_MAX_ROWS || end_picture(typesetter);
}

bool typesetter_add_code(struct typesetter *typesetter, const struct escpos_code *code,
                         const void *data, size_t size, unsigned rows)
{
    if (!end_picture(typesetter))
        return false;
    typesetter->block.header =
        (struct block_header){.kind = BLOCK_CODE, .rows = rows, .count = size};
    typesetter->block.code.format = *code;
    memcpy(typesetter->block.code.data, data, size);
    return store_content(typesetter);
}

bool typesetter_add_gap(struct typesetter *typesetter, unsigned rows)
{
    if (!end_picture(typesetter))
        return false;
    typesetter->gap += rows;
    return true;
}

static bool font_has(const struct text_area *area, const struct glyph *glyph)
{
    const struct escpos_model *model = area->format.model;

    if (glyph->cells > 1 || *g_utf8_next_char(glyph->text) || glyph_needs_shaping(glyph))
        return false;
    if (area->lengthwise && !escpos_text_can_turn(model, &glyph->style))
        return false;
    return !(area->draws_boxes && glyph_is_box(glyph));
}

/* False if the printer's font cannot set the line. */
static bool set_in_letters(struct typesetter *typesetter, const struct line *line)
{
    uint32_t characters[ESCPOS_MAX_COLUMNS] = {0};
    bool is_ascii = true;

    if (line->right_to_left || line->fitted_columns)
        return false;
    for (unsigned i = 0; i < line->count; i++) {
        const struct glyph *glyph = &line->glyphs[i];

        if (!font_has(typesetter->area, glyph))
            return false;
        characters[i] = g_utf8_get_char(glyph->text);
        is_ascii &= characters[i] < ESCPOS_UPPER_HALF;
    }

    const struct escpos_code_page *page =
        escpos_page_for(&typesetter->pages, typesetter->page, characters, line->count);

    if (!page)
        return false;
    typesetter->page = page;
    typesetter->block.header.page = is_ascii ? NULL : page;
    for (unsigned i = 0; i < line->count; i++)
        typesetter->block.letters[i] = (struct letter){
            escpos_page_byte(&typesetter->pages, page, characters[i]), line->glyphs[i].style};
    return true;
}

static bool set_in_dots(struct typesetter *typesetter, const struct line *line)
{
    struct block_header *header = &typesetter->block.header;

    if (!typesetter->draw)
        typesetter->draw = draw_new(typesetter->area);
    header->kind = BLOCK_DOTS;
    header->count = draw_line(typesetter->draw, line, typesetter->block.dots);
    if (header->rows < header->count)
        header->rows = header->count + FORM_DRAWN_GAP;
    return header->count > 0;
}

/* The advance that a line feed gives, or that lpi or a border asks for. */
static unsigned line_rows(const struct typesetter *typesetter, const struct line *line,
                          bool by_line_feed)
{
    const struct text_area *area = typesetter->area;
    const struct escpos_style *tallest = line_tallest(line);
    struct escpos_cell cell = text_area_cell(area, tallest);
    unsigned height = cell.height * escpos_cells_along(tallest);

    if (!by_line_feed && line->tight && !text_area_is_form(area))
        return height;
    if (!by_line_feed && area->line_rows)
        return MAX(height, area->line_rows);
    return height + cell.line_gap;
}

/* The impact station cannot mix heights on a line. */
static void level_heights(struct line *line)
{
    uint8_t height = line_tallest(line)->height;

    for (unsigned i = 0; i < line->count; i++)
        line->glyphs[i].style.height = height;
}

static bool uses_color(const struct line *line)
{
    for (unsigned i = 0; i < line->count; i++)
        if (line->glyphs[i].style.color == ESCPOS_COLOR ||
            line->glyphs[i].style.background == ESCPOS_COLOR)
            return true;
    return false;
}

static void note_boxes(struct typesetter *typesetter, const struct line *line)
{
    bool is_drawn = typesetter->block.header.kind == BLOCK_DOTS;

    for (unsigned i = 0; i < line->count; i++)
        if (glyph_is_box_side(&line->glyphs[i]))
            *(is_drawn ? &typesetter->has_drawn_box : &typesetter->has_native_box) = true;
}

bool typesetter_add_line(struct typesetter *typesetter, struct line *line)
{
    unsigned rows = line_rows(typesetter, line, false);

    if (++typesetter->lines > TYPESETTER_MAX_LINES)
        return FAIL("The document wraps to more than the limit of %d lines", TYPESETTER_MAX_LINES);
    typesetter->has_color |= uses_color(line);
    if (text_area_is_form(typesetter->area))
        level_heights(line);
    while (line->count > 0 && glyph_is_blank(&line->glyphs[line->count - 1]))
        line_truncate(line, line->count - 1);
    if (line->count == 0)
        return typesetter_add_gap(typesetter, rows);
    if (!end_picture(typesetter))
        return false;
    typesetter->block.header = (struct block_header){
        .kind = BLOCK_TEXT,
        .rows = rows,
        .count = line->count,
        .line_feed = rows == line_rows(typesetter, line, true) && !line->tight,
    };
    if (!set_in_letters(typesetter, line) && !set_in_dots(typesetter, line))
        return false;
    note_boxes(typesetter, line);
    return store_content(typesetter);
}

bool typesetter_has_mixed_boxes(const struct typesetter *typesetter)
{
    return typesetter->has_drawn_box && typesetter->has_native_box;
}

bool typesetter_has_color(const struct typesetter *typesetter)
{
    return typesetter->has_color;
}

bool typesetter_turn(struct typesetter *typesetter, bool turned)
{
    if (!end_picture(typesetter))
        return false;
    typesetter->passage_wanted = turned;
    return turned || end_passage(typesetter);
}

bool typesetter_is_turned(const struct typesetter *typesetter)
{
    return typesetter->passage_wanted || typesetter->area->settings->upside_down;
}

bool typesetter_end_page(struct typesetter *typesetter)
{
    return end_picture(typesetter) && (!typesetter->separate_pages || end_piece(typesetter)) &&
           store_mark(typesetter, BLOCK_PAGE_END, 0);
}

bool typesetter_cut(struct typesetter *typesetter)
{
    return typesetter_finish(typesetter) && store_mark(typesetter, BLOCK_CUT, 0);
}

bool typesetter_finish(struct typesetter *typesetter)
{
    return end_picture(typesetter) && end_piece(typesetter);
}

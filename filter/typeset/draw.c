#include "filter/typeset/draw.h"

#include <math.h>

#include "filter/typeset/font.h"

enum {
    UNDERLINE_ROWS = 1,
    /* Seven rows of pins suit capitals alone, so drawn text on a form takes two passes. */
    FORM_CELL_ROWS = 16,
    FORM_ROTATED_ROWS = 7,
};

struct draw {
    const struct text_area *area;
    struct font *font;

    /* Of the line being drawn. */
    const struct line *line;
    struct grid grid;
    unsigned height;
    cairo_t *cairo;
    unsigned columns[ESCPOS_MAX_COLUMNS]; /* where each glyph's cells begin */
};

/* Some of the line's glyphs, from `first` up to but not including `end`. */
struct span {
    unsigned first;
    unsigned end;
};

struct box {
    unsigned left;
    unsigned right;
    unsigned top;
};

struct draw *draw_new(const struct text_area *area)
{
    struct draw *draw = g_new0(struct draw, 1);

    draw->area = area;
    draw->font = font_new(area->report);
    return draw;
}

void draw_free(struct draw *draw)
{
    if (draw)
        font_free(draw->font);
    g_free(draw);
}

static unsigned column_x(const struct draw *draw, unsigned column)
{
    long x = lround((draw->grid.first + column) * draw->grid.cell.width) - draw->area->left;

    return CLAMP(x, 0, (long)draw->area->width);
}

static unsigned span_columns(const struct line *line, struct span span)
{
    unsigned columns = 0;

    for (unsigned i = span.first; i < span.end; i++)
        columns += glyph_columns(&line->glyphs[i]);
    return columns;
}

/* Characters of every size stand on the line's foot. */
static struct box box_of(const struct draw *draw, struct span span)
{
    unsigned column = draw->columns[span.first];
    unsigned cells = escpos_cells_along(&draw->line->glyphs[span.first].style);

    return (struct box){column_x(draw, column),
                        column_x(draw, column + span_columns(draw->line, span)),
                        draw->height - cells * draw->grid.cell.height};
}

/* The caller frees it. */
static char *text_of(const struct line *line, struct span span)
{
    GString *text = g_string_new(NULL);

    for (unsigned i = span.first; i < span.end; i++)
        g_string_append(text, line->glyphs[i].text);
    return g_string_free(text, false);
}

static void show(struct draw *draw, struct span span, struct font_request request)
{
    const struct escpos_style *style = &draw->line->glyphs[span.first].style;
    g_autofree char *text = text_of(draw->line, span);
    struct box box = box_of(draw, span);
    double width = box.right - box.left;
    double height = draw->height - box.top;
    unsigned cells = request.cells = span_columns(draw->line, span) / escpos_cells_across(style);
    const cairo_matrix_t matrices[] = {
        [ESCPOS_UPRIGHT] = {width / cells, 0, 0, height, box.left, box.top},
        [ESCPOS_CLOCKWISE] = {0, height / cells, -width, 0, box.right, box.top},
        [ESCPOS_COUNTERCLOCKWISE] = {0, -height / cells, width, 0, box.left, draw->height},
    };

    request.text = text;
    request.bold = style->bold;
    cairo_set_matrix(draw->cairo, &matrices[style->rotation]);
    font_draw(draw->font, draw->cairo, &request);
}

/* A run has one style. It is shaped whole if it must be, and otherwise keeps to the cells. */
static void show_run(struct draw *draw, struct span run, bool right_to_left)
{
    const struct glyph *glyphs = draw->line->glyphs;
    bool shaped = false;

    for (unsigned i = run.first; i < run.end; i++)
        shaped |= glyph_needs_shaping(&glyphs[i]);
    if (shaped && !draw->line->style.rotation) {
        show(draw, run, (struct font_request){.right_to_left = right_to_left});
        return;
    }
    for (unsigned i = run.first; i < run.end; i++)
        if (!glyph_is_space(&glyphs[i]))
            show(draw, (struct span){i, i + 1},
                 (struct font_request){.centered = true, .fills = glyph_is_box(&glyphs[i])});
}

/* Padding, boxes and double spaces part a line into fields, such as an item and its price. */
static bool is_separator(const struct line *line, unsigned i)
{
    const struct glyph *glyph = &line->glyphs[i];

    return glyph->padding || glyph_is_box(glyph) ||
           (glyph_is_space(glyph) && ((i > 0 && glyph_is_space(glyph - 1)) ||
                                      (i + 1 < line->count && glyph_is_space(glyph + 1))));
}

static struct span field_at(const struct line *line, unsigned first)
{
    struct span field = {first, first + 1};

    while (!is_separator(line, first) && field.end < line->count && !is_separator(line, field.end))
        field.end++;
    return field;
}

static struct span run_at(const struct line *line, unsigned first, unsigned end)
{
    const struct escpos_style *style = &line->glyphs[first].style;
    struct span run = {first, first + 1};

    while (run.end < end && memcmp(&line->glyphs[run.end].style, style, sizeof *style) == 0)
        run.end++;
    return run;
}

static void show_field(struct draw *draw, struct span field, unsigned column)
{
    const struct line *line = draw->line;
    g_autofree char *text = text_of(line, field);
    bool right_to_left = line->right_to_left || text_is_right_to_left(text);
    unsigned columns = span_columns(line, field);

    if (line->right_to_left)
        column = draw->grid.columns - column - columns;
    for (struct span run = {0, field.first}; run.end < field.end;) {
        run = run_at(line, run.end, field.end);

        unsigned before = span_columns(line, (struct span){field.first, run.first});
        unsigned start = right_to_left ? columns - before - span_columns(line, run) : before;

        for (unsigned i = run.first; i < run.end; i++)
            draw->columns[i] = column + start + span_columns(line, (struct span){run.first, i});
        show_run(draw, run, right_to_left);
    }
}

static void show_line(struct draw *draw)
{
    unsigned column = 0;

    cairo_set_source_rgb(draw->cairo, 1, 1, 1);
    cairo_paint(draw->cairo);
    cairo_set_source_rgb(draw->cairo, 0, 0, 0);
    for (struct span field = {0, 0}; field.end < draw->line->count;) {
        field = field_at(draw->line, field.end);
        show_field(draw, field, column);
        column += span_columns(draw->line, field);
    }
}

/* In grey, since the halftoner would print the colours of an emoji black. */
static uint8_t grey_of(uint32_t word)
{
    uint8_t red = word >> 16;
    uint8_t green = word >> 8;
    uint8_t blue = word;
    unsigned grey = (2 * red + 5 * green + blue) / 8;

    /* Darker edges bring thin strokes up to the weight of the printer's font. */
    return red == blue ? grey * grey / UINT8_MAX : grey;
}

/* Lengthwise, the head's rows are the line's columns. */
static void unpack_row(const struct draw *draw, cairo_surface_t *surface, unsigned row,
                       uint8_t *pixels)
{
    bool lengthwise = draw->area->lengthwise;
    const uint32_t *words = (const void *)cairo_image_surface_get_data(surface);
    size_t stride = cairo_image_surface_get_stride(surface) / sizeof *words;

    for (unsigned i = 0; i < (lengthwise ? draw->height : draw->area->width); i++)
        pixels[i] = grey_of(words[lengthwise ? i * stride + row : row * stride + i]);
}

static void store_row(const struct draw *draw, const struct dot_row *dots, unsigned row,
                      struct dot_row *rows)
{
    if (!draw->area->lengthwise) {
        rows[row] = *dots;
        return;
    }
    for (unsigned y = 0; y < draw->height; y++)
        if (dot_at(dots->ink, y))
            dot_set(rows[y].ink, row);
}

static enum halftone_target halftone_target(const struct text_area *area)
{
    if (area->lengthwise)
        return HALFTONE_IMPACT_LENGTHWISE;
    return text_area_is_form(area) ? HALFTONE_IMPACT : HALFTONE_BLACK;
}

/* The halftoner keeps letters solid and shades emoji. False if out of memory. */
static bool make_dots(const struct draw *draw, cairo_surface_t *surface, struct dot_row *rows)
{
    const struct text_area *area = draw->area;
    unsigned count = area->lengthwise ? area->width : draw->height;
    struct halftoner *halftoner = halftoner_new(
        &(struct halftone_format){area->lengthwise ? draw->height : area->width, 1, HALFTONE_AUTO,
                                  halftone_target(area), area->settings->darkness});
    uint8_t pixels[DOT_ROW_DOTS];

    if (!halftoner)
        return false;
    cairo_surface_flush(surface);
    memset(rows, 0, draw->height * sizeof *rows);
    for (unsigned y = 0, stored = 0; y <= count; y++) {
        if (y < count) {
            unpack_row(draw, surface, y, pixels);
            halftoner_push(halftoner, pixels);
        } else {
            halftoner_finish(halftoner);
        }
        for (const struct dot_row *row; (row = halftoner_pull(halftoner));)
            store_row(draw, row, stored++, rows);
    }
    halftoner_free(halftoner);
    return true;
}

static void put_dot(struct dot_row *row, unsigned x, enum escpos_ink ink)
{
    if (ink != ESCPOS_WHITE)
        dot_set(row->ink, x);
    if (ink == ESCPOS_COLOR)
        dot_set(row->color, x);
}

/* Gives the black shapes in one row each cell's inks and underline. */
static struct dot_row inked(const struct draw *draw, const struct dot_row *shapes, unsigned y)
{
    bool is_thinned = text_area_is_form(draw->area) && !draw->area->lengthwise;
    struct dot_row row = {0};

    for (unsigned i = 0; i < draw->line->count; i++) {
        const struct escpos_style *style = &draw->line->glyphs[i].style;
        struct box box = box_of(draw, (struct span){i, i + 1});
        enum escpos_ink color = style->reverse ? ESCPOS_WHITE : style->color;
        enum escpos_ink background = style->reverse ? ESCPOS_BLACK : style->background;
        bool underline = style->underline && !style->reverse && y + UNDERLINE_ROWS >= draw->height;

        for (unsigned x = box.left; y >= box.top && x < box.right; x++)
            if (!is_thinned || x == 0 || !dot_at(row.ink, x - 1))
                put_dot(&row, x, underline || dot_at(shapes->ink, x) ? color : background);
    }
    return row;
}

/* Along a form it takes the gap below it too, for its descenders. */
static unsigned form_line_rows(const struct draw *draw)
{
    const struct escpos_cell *cell = &draw->grid.cell;
    unsigned rows = cell->height * line_tallest(draw->line)->height;

    if (draw->line->style.rotation)
        return FORM_ROTATED_ROWS * line_tallest(draw->line)->width;
    if (!draw->area->lengthwise)
        return FORM_CELL_ROWS;
    if (draw->area->line_rows)
        return CLAMP(draw->area->line_rows, rows, rows + cell->line_gap);
    return rows + cell->line_gap;
}

unsigned draw_line(struct draw *draw, const struct line *line, struct dot_row *rows)
{
    draw->line = line;
    draw->grid = text_area_grid(draw->area, &line->style);
    if (line->fitted_columns) {
        draw->grid.columns = line->fitted_columns;
        draw->grid.cell.width = (double)draw->area->width / line->fitted_columns;
    }
    if (text_area_is_form(draw->area))
        draw->grid.cell.height = form_line_rows(draw) / escpos_cells_along(line_tallest(line));
    draw->height = draw->grid.cell.height * escpos_cells_along(line_tallest(line));

    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, draw->area->width, draw->height);

    draw->cairo = cairo_create(surface);
    show_line(draw);

    cairo_status_t status = cairo_status(draw->cairo);

    if (status == CAIRO_STATUS_SUCCESS && !make_dots(draw, surface, rows))
        status = CAIRO_STATUS_NO_MEMORY;
    cairo_destroy(draw->cairo);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        report_error(draw->area->report, "Cannot draw the text: %s",
                     cairo_status_to_string(status));
        return 0;
    }
    for (unsigned y = 0; y < draw->height; y++)
        rows[y] = inked(draw, &rows[y], y);
    return draw->height;
}

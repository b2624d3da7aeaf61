#include "filter/raw/print.h"

#include <inttypes.h>

enum {
    RECEIPT_LINE_ROWS = 30,
    FORM_LINE_ROWS = ROWS_PER_FORM_ROW * ESCPOS_SLIP_Y_DPI / 6,
    DESCENT_ROWS = 3, /* of font A, below its baseline */
    WIDE_PAPER_DOTS = 576,
};

void warn(struct epson *epson, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    report_warning(epson->report, "At offset %" PRIu64 ": %s", epson->offset, text);
}

void warn_out_of_range(struct epson *epson, const struct epson_command *command)
{
    warn(epson, "%s has an operand out of range, and is skipped", command->name);
}

unsigned paper_width(const struct epson *epson)
{
    return on_form(epson)
               ? epson->settings->model->slip.columns[ESCPOS_PITCH_COMPRESSED] * FONT_A_WIDTH
               : epson->fitter.paper_dots;
}

struct area print_area(const struct epson *epson)
{
    struct area area = epson->modes.area;

    if (epson->page.open)
        return (struct area){.width = page_line_length(&epson->page, &epson->modes.page)};
    area.left = MIN(area.left, paper_width(epson) - 1);
    area.width = CLAMP(area.width, 1, paper_width(epson) - area.left);
    return area;
}

static unsigned head_width(const struct epson *epson)
{
    return on_form(epson) ? paper_width(epson) : epson->settings->head->dots;
}

struct area head_area(const struct epson *epson)
{
    struct area area = print_area(epson);

    area.left += (head_width(epson) - paper_width(epson)) / 2;
    return area;
}

unsigned line_spacing(const struct epson *epson)
{
    if (epson->modes.spacing != DEFAULT_SPACING)
        return epson->modes.spacing;
    return 2 * (on_form(epson) ? FORM_LINE_ROWS : RECEIPT_LINE_ROWS);
}

static unsigned whole_rows(struct epson *epson, unsigned half_rows)
{
    half_rows += epson->half_row;
    epson->half_row = half_rows % 2;
    return half_rows / 2;
}

/* Pictures and the job's own glyphs keep their places dot for dot, unless text shares the line
 * with the glyphs. */
static bool keeps_columns(const struct text_line *line)
{
    bool has_text = false;

    for (unsigned i = 0; i < line->count; i++)
        has_text |= !line->characters[i].glyph.defined && !character_is_blank(&line->characters[i]);
    return has_text && !line->has_band;
}

static void feed(struct epson *epson, long rows)
{
    if (has_rules(epson) && rows > 0)
        writer_bitmap(&epson->writer,
                      &(struct bitmap){BITMAP_ROWS, 1, rows, .x_scale = 1, .y_scale = 1}, 0, 1,
                      false);
    else
        writer_feed(&epson->writer, rows);
}

static void print_drawn_line(struct epson *epson, unsigned rows)
{
    struct area area = print_area(epson);
    bool in_columns = !on_form(epson) && !has_rules(epson) && keeps_columns(&epson->line);
    struct bitmap bitmap = painter_draw(epson->painter, &epson->line,
                                        in_columns ? epson->fitter.column_dots : FONT_A_WIDTH);

    area = in_columns ? fitter_area(&epson->fitter, &area) : head_area(epson);

    unsigned width = MIN(bitmap.width, head_width(epson));
    unsigned x = MIN(area_start(&area, width), head_width(epson) - width);

    if (area.upside_down) {
        bitmap_turn_upside_down(&bitmap);
        x = head_width(epson) - width - x;
    }
    writer_bitmap(&epson->writer, &bitmap, x, width, false);
    feed(epson, (long)rows - (long)bitmap.height);
    bitmap_free(&bitmap);
}

static void print_on_paper(struct epson *epson, unsigned rows)
{
    struct text_line *line = &epson->line;
    struct area area = print_area(epson);
    struct fitted_line fitted;

    text_line_finish(line);
    if (!text_line_has_ink(line))
        feed(epson, rows);
    else if (!has_rules(epson) && (on_form(epson) ? fit_form_line : fit_receipt_line)(
                                      &epson->fitter, line, &area, &fitted))
        writer_text(&epson->writer, &fitted, rows);
    else
        print_drawn_line(epson, rows);
}

/* What is drawn counts as paper, so that the length limit also bounds the work. */
void draw_on_page(struct epson *epson, const struct bitmap *bitmap, unsigned along, unsigned down)
{
    uint64_t dots = (uint64_t)bitmap_width(bitmap) * bitmap_height(bitmap);

    if (writer_count(&epson->writer, dots / WIDE_PAPER_DOTS / 2) &&
        !page_draw(&epson->page, &epson->modes.page, bitmap, along, down))
        warn(epson, "part of the page lies outside its area, and is cut off as an Epson would");
}

/* A line that would pass the top of the area moves down, as the first line of a page does. */
void draw_line_on_page(struct epson *epson)
{
    struct text_line *line = &epson->line;
    unsigned x = line->x;

    if (!text_line_is_empty(line)) {
        unsigned descent = line->count ? DESCENT_ROWS * line->height / FONT_A_HEIGHT : 1;
        unsigned ascent = line->height - descent;

        text_line_finish(line);

        struct bitmap bitmap = painter_draw(epson->painter, line, FONT_A_WIDTH);

        epson->page.baseline = MAX(epson->page.baseline, ascent);
        draw_on_page(epson, &bitmap, 0, epson->page.baseline - ascent);
        bitmap_free(&bitmap);
    }
    text_line_clear(line);
    line->x = x;
}

/* A job that sets the units of a 180 dpi Epson means its bands of 24 rows to touch. */
static bool is_band_step(const struct epson *epson, unsigned rows)
{
    enum { OLD_DPI = 180 };
    unsigned units = epson->modes.y_units;

    return epson->line.has_band && (units == OLD_DPI || units == 2 * OLD_DPI) &&
           rows == BAND_ROWS * epson->settings->head->dpi / OLD_DPI;
}

void print_line(struct epson *epson, unsigned half_rows)
{
    unsigned height = epson->line.height;
    unsigned rows = is_band_step(epson, half_rows / 2) ? 0 : whole_rows(epson, half_rows);

    if (!on_form(epson) || rows > 0)
        rows = MAX(rows, height);
    if (epson->page.open) {
        draw_line_on_page(epson);
        if (epson->page.baseline == 0 && rows > 0)
            epson->page.baseline = FONT_A_HEIGHT - DESCENT_ROWS;
        epson->page.baseline = MIN(epson->page.baseline + rows, 2 * PAGE_MAX_ROWS);
    } else {
        print_on_paper(epson, rows);
    }
    text_line_clear(&epson->line);
}

void end_line(struct epson *epson)
{
    if (epson->page.open)
        draw_line_on_page(epson);
    else if (!text_line_is_empty(&epson->line))
        print_line(epson, line_spacing(epson));
}

static void place_on_page(struct epson *epson, const struct bitmap *bitmap, enum anchor anchor)
{
    unsigned above = anchor == ANCHOR_FOOT ? bitmap_height(bitmap) - 1 : 0;

    epson->page.baseline = MAX(epson->page.baseline, above);
    draw_on_page(epson, bitmap, epson->line.x, epson->page.baseline - above);
    epson->line.x = MIN(epson->line.x + bitmap_width(bitmap), print_area(epson).width);
}

/* An Epson cuts off what passes the area. On narrower paper that would lose what the job meant to
 * print, so there the picture is made smaller. */
static void place_on_paper(struct epson *epson, const struct bitmap *bitmap)
{
    struct area area = head_area(epson);
    unsigned skipped = MIN(epson->line.x, area.width - 1);

    if (skipped + bitmap_width(bitmap) <= area.width) {
        area.left += skipped;
        area.width -= skipped;
    }

    unsigned width = MIN(bitmap_width(bitmap), area.width);
    bool is_too_wide = width < bitmap_width(bitmap);
    bool shrinks = is_too_wide && (on_form(epson) || paper_width(epson) < WIDE_PAPER_DOTS);

    if (is_too_wide && !shrinks && bitmap_has_ink_from(bitmap, width))
        warn(epson, "a picture of %u dots is cut off at %u, as an Epson would",
             bitmap_width(bitmap), width);
    writer_bitmap(&epson->writer, bitmap, area_start(&area, width), width, shrinks);
    epson->line.x = 0;
}

void print_bitmap(struct epson *epson, const struct bitmap *bitmap, enum anchor anchor)
{
    end_line(epson);
    if (bitmap->width == 0 || bitmap->height == 0)
        return;
    if (epson->page.open)
        place_on_page(epson, bitmap, anchor);
    else
        place_on_paper(epson, bitmap);
}

#include "filter/raster/form_page.h"

#include <stdlib.h>
#include <string.h>

#include "cupsjob/message.h"
#include "image/scale.h"
#include "image/stems.h"

enum { POINTS_PER_INCH = 72 };

static int on_grid(double points, unsigned dpi)
{
    return (int)(points * dpi / POINTS_PER_INCH + 0.5);
}

static int pixels_on_grid(unsigned pixels, unsigned pixel_dpi, unsigned dpi)
{
    int dots = on_grid((double)pixels * POINTS_PER_INCH / pixel_dpi, dpi);

    return dots > 0 ? dots : 1;
}

/* A page that has the lengthwise form's shape on end has been turned by whoever sent it. */
static bool is_turned_already(const struct form_size *form, const struct page *page)
{
    return abs((int)(page->sheet.width - form->height)) < 3 &&
           abs((int)(page->sheet.height - form->width)) < 3;
}

/* Each row is `factor` times as wide as the grid. */
static bool read_pixels(struct form_page *placed, struct reader *reader, const struct page *page,
                        unsigned factor)
{
    struct scale_size from = {page->width, page->height};
    struct scale_size to = {factor * placed->width, placed->height};
    const size_t row_size = (size_t)to.width * placed->channels;
    struct scaler *scaler = scaler_new_keeping_marks(from, to, placed->channels);
    uint8_t *next = placed->pixels = malloc(row_size * placed->height);
    bool done = (scaler && next) || FAIL("Out of memory");

    for (unsigned y = 0; done && y < page->height; y++) {
        const uint8_t *row = reader_pixels(reader);

        done = row;
        if (done)
            scaler_push(scaler, row);
        for (; done && (row = scaler_pull(scaler)); next += row_size)
            memcpy(next, row, row_size);
    }
    scaler_free(scaler);
    return done;
}

/* On a lengthwise form the head's rows are too far apart for the stems of small type. */
static bool read_lengthwise(struct form_page *placed, struct reader *reader,
                            const struct page *page)
{
    const struct scale_size size = {placed->width, placed->height};

    return read_pixels(placed, reader, page, STEMS_FACTOR) &&
           (stems_fit(placed->pixels, size, placed->channels) || FAIL("Out of memory"));
}

static void turn_clockwise(struct form_page *placed)
{
    const struct form_page was = *placed;

    placed->form_width = was.form_height;
    placed->form_height = was.form_width;
    placed->left = was.form_height - was.top - was.height;
    placed->top = was.left;
    placed->width = was.height;
    placed->height = was.width;
    placed->origin = was.origin + (was.height - 1) * was.y_step;
    placed->x_step = -was.y_step;
    placed->y_step = was.x_step;
}

bool form_page_load(struct form_page *placed, const struct settings *settings,
                    struct reader *reader, const struct page *page)
{
    const struct form_size *form = &settings->form;
    bool turn = form->lengthwise && !is_turned_already(form, page);
    bool page_is_form = form->width == 0 || (form->lengthwise && !turn);
    unsigned x_dpi = turn ? ESCPOS_SLIP_Y_DPI : ESCPOS_SLIP_X_DPI;
    unsigned y_dpi = turn ? ESCPOS_SLIP_X_DPI : ESCPOS_SLIP_Y_DPI;
    double longest =
        page->sheet.width > page->sheet.height ? page->sheet.width : page->sheet.height;

    *placed = (struct form_page){.channels = page->layout.channels};
    if (longest * 25.4 / POINTS_PER_INCH > FORM_PAGE_MAX_MM)
        return FAIL("Page %u measures %.0f mm, over the limit of %d mm for a form", page->number,
                    longest * 25.4 / POINTS_PER_INCH, FORM_PAGE_MAX_MM);
    placed->form_width = on_grid(page_is_form ? page->sheet.width : form->width, x_dpi);
    placed->form_height = on_grid(page_is_form ? page->sheet.height : form->height, y_dpi);
    placed->left = on_grid(page->sheet.left, x_dpi);
    placed->top = on_grid(page->sheet.top, y_dpi);
    placed->width = pixels_on_grid(page->width, page->x_dpi, x_dpi);
    placed->height = pixels_on_grid(page->height, page->y_dpi, y_dpi);
    placed->x_step = placed->channels;
    placed->y_step = placed->x_step * placed->width;
    /* Whoever sends a bitmap has chosen its dots. */
    placed->stems_fitted = turn && page->x_dpi > x_dpi && page->layout.bits > 1;
    if (placed->stems_fitted ? !read_lengthwise(placed, reader, page)
                             : !read_pixels(placed, reader, page, 1))
        return false;
    for (int quarters = turn + 2 * settings->upside_down; quarters > 0; quarters--)
        turn_clockwise(placed);
    return true;
}

void form_page_copy_row(const struct form_page *placed, int x, int y, unsigned count,
                        uint8_t *pixels)
{
    memset(pixels, 255, count * placed->channels);
    x -= placed->left;
    y -= placed->top;
    if (y < 0 || y >= placed->height)
        return;
    for (; count > 0; count--, x++, pixels += placed->channels)
        if (x >= 0 && x < placed->width)
            memcpy(pixels,
                   placed->pixels + (placed->origin + x * placed->x_step + y * placed->y_step),
                   placed->channels);
}

#include "filter/pdf/print.h"

#include <string.h>

#include "cupsjob/message.h"
#include "filter/pdf/layout.h"

struct drawing {
    const struct printing *printing;
    const struct page *page;
    const struct part *part;
    unsigned y;
};

/* Cuts may overlap by a pixel, from rounding. */
static void close_cuts(const struct part *part, size_t channels, uint8_t *row)
{
    size_t width = part->window.width;

    for (size_t i = part->cuts.count; i-- > 0;) {
        struct cut cut = part->cuts.list[i];

        width -= cut.width;
        if (cut.left < width)
            memmove(row + cut.left * channels, row + (cut.left + cut.width) * channels,
                    (width - cut.left) * channels);
    }
}

static bool write_row(void *context, uint8_t *row)
{
    struct drawing *drawing = context;

    background_clear(&drawing->page->background, &drawing->part->window, drawing->y++, row);
    close_cuts(drawing->part, drawing->printing->channels, row);
    return raster_out_row(drawing->printing->out, row);
}

static bool print_part(void *context, const struct part *part)
{
    struct drawing *drawing = context;
    const struct printing *printing = drawing->printing;

    drawing->part = part;
    drawing->y = 0;
    return raster_out_white_rows(printing->out, part->white_rows) &&
           (part->window.height == 0 || document_draw(printing->document, &drawing->page->size,
                                                      &part->window, write_row, drawing));
}

static bool count_rows(void *rows, const struct part *part)
{
    *(unsigned *)rows += part->white_rows + part->window.height;
    return true;
}

static bool print_roll_page(const struct printing *printing, const struct layout *layout,
                            size_t index)
{
    const struct settings *settings = printing->settings;
    struct raster_page raster = {raster_out_grid(settings), settings->head->dots, 0,
                                 printing->channels};
    struct drawing drawing = {.printing = printing, .page = &layout->survey->pages[index]};

    return layout_page(layout, index, count_rows, &raster.height) &&
           raster_out_check_size(settings, 0, (double)raster.height / raster.grid.y_dpi) &&
           raster_out_begin_page(printing->out, raster) &&
           layout_page(layout, index, print_part, &drawing);
}

static bool print_on_roll(const struct printing *printing, const struct survey *survey)
{
    struct layout layout = layout_document(printing->settings, printing->request, survey);

    if (layout.excess >= 1)
        request_warn_of_cut(layout.excess, printing->settings->head->dpi);
    else if (layout.scale != 1)
        message("INFO", "Printing at %.1f%% of true size", layout.scale * 100);
    for (size_t i = 0; i < survey->page_count; i++)
        if (!print_roll_page(printing, &layout, i))
            return false;
    return true;
}

static bool print_form(const struct printing *printing, const struct page *page)
{
    struct grid grid = raster_out_grid(printing->settings);
    struct raster_page raster = {
        grid, raster_out_dots(page->size.width * grid.x_dpi / POINTS_PER_INCH),
        raster_out_dots(page->size.height * grid.y_dpi / POINTS_PER_INCH), printing->channels};
    struct part whole = {.window = {grid.x_dpi, grid.y_dpi, 0, 0, raster.width, raster.height,
                                    .for_printing = true}};

    return raster_out_begin_page(printing->out, raster) &&
           print_part(&(struct drawing){.printing = printing, .page = page}, &whole);
}

bool print_pages(const struct printing *printing, const struct survey *survey)
{
    if (printing->settings->station == ESCPOS_RECEIPT)
        return print_on_roll(printing, survey);
    for (size_t i = 0; i < survey->page_count; i++)
        if (!print_form(printing, &survey->pages[i]))
            return false;
    return true;
}

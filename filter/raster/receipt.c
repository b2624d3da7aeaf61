#include "filter/raster/receipt.h"

#include "cupsjob/message.h"
#include "image/place.h"
#include "image/scale.h"

/* Which of a page's pixels become how many dots, and where. */
struct placement {
    unsigned left;
    struct scale_size from;
    struct scale_size to;
    unsigned indent;
};

struct pipeline {
    struct scaler *scaler; /* NULL at the head's own resolution */
    struct halftoner *halftoner;
    unsigned indent;
    struct joiner *joiner;
};

/* Eight dots a millimetre is called 202, 203 and 204 dpi; resampling between them only blurs. */
static double dots_per_pixel(const struct escpos_head *head, unsigned dpi)
{
    return dpi + 1 >= head->dpi && dpi <= head->dpi + 1 ? 1 : (double)head->dpi / dpi;
}

static unsigned to_dots(unsigned pixels, double factor)
{
    unsigned dots = (unsigned)(pixels * factor + 0.5);

    return dots > 0 ? dots : 1;
}

/* The columns of an over-wide page that print: as many as fit at true size, from the middle or
 * as near it as holds the ink; or else the ink alone. */
static struct pixel_span choose_columns(unsigned width, unsigned fitting, struct pixel_span ink)
{
    unsigned left = (width - fitting) / 2;

    if (ink.left < ink.right) {
        if (ink.right - ink.left > fitting)
            return ink;
        if (left > ink.left)
            left = ink.left;
        if (left + fitting < ink.right)
            left = ink.right - fitting;
    }
    return (struct pixel_span){left, left + fitting};
}

static bool place_page(const struct escpos_head *head, struct reader *reader,
                       const struct page *page, struct placement *placement)
{
    double x_factor = dots_per_pixel(head, page->x_dpi);
    struct pixel_span columns = {0, page->width};
    double shrink = 1;

    if (to_dots(page->width, x_factor) > head->dots) {
        struct pixel_span ink;

        if (!reader_scan_ink(reader, &ink))
            return false;
        columns = choose_columns(page->width, (unsigned)(head->dots / x_factor), ink);
    }
    placement->left = columns.left;
    placement->from = (struct scale_size){columns.right - columns.left, page->height};
    if (to_dots(placement->from.width, x_factor) > head->dots) {
        shrink = head->dots / (placement->from.width * x_factor);
        message("INFO", "Page %u is wider than the paper and prints at %d%%", page->number,
                (int)(100 * shrink));
    }
    placement->to.width = to_dots(placement->from.width, x_factor * shrink);
    placement->to.height = to_dots(page->height, dots_per_pixel(head, page->y_dpi) * shrink);
    placement->indent = (head->dots - placement->to.width) / 2;
    return true;
}

static bool is_resampled(const struct placement *placement)
{
    return placement->from.width != placement->to.width ||
           placement->from.height != placement->to.height;
}

static bool print_bitmap(struct reader *reader, const struct page *page, unsigned indent,
                         struct joiner *joiner)
{
    for (unsigned y = 0; y < page->height; y++) {
        const uint8_t *line = reader_line(reader);
        struct dot_row row;

        if (!line)
            return false;
        dot_row_from_bits(&row, line, page->width, !page->layout.zero_is_white);
        dot_row_indent(&row, indent);
        if (!joiner_add_row(joiner, &row))
            return false;
    }
    return true;
}

static bool pass_on_dots(struct pipeline *pipeline)
{
    const struct dot_row *dots;

    while ((dots = halftoner_pull(pipeline->halftoner))) {
        struct dot_row row = *dots;

        dot_row_indent(&row, pipeline->indent);
        if (!joiner_add_row(pipeline->joiner, &row))
            return false;
    }
    return true;
}

static bool pass_on_pixels(struct pipeline *pipeline, const uint8_t *pixels)
{
    if (!pipeline->scaler) {
        halftoner_push(pipeline->halftoner, pixels);
        return pass_on_dots(pipeline);
    }
    scaler_push(pipeline->scaler, pixels);
    while ((pixels = scaler_pull(pipeline->scaler))) {
        halftoner_push(pipeline->halftoner, pixels);
        if (!pass_on_dots(pipeline))
            return false;
    }
    return true;
}

static bool run_pipeline(struct pipeline *pipeline, struct reader *reader, const struct page *page,
                         unsigned left)
{
    for (unsigned y = 0; y < page->height; y++) {
        const uint8_t *pixels = reader_pixels(reader);

        if (!pixels || !pass_on_pixels(pipeline, pixels + left * page->layout.channels))
            return false;
    }
    halftoner_finish(pipeline->halftoner);
    return pass_on_dots(pipeline);
}

static bool print_halftoned(const struct settings *settings, struct reader *reader,
                            const struct page *page, const struct placement *placement,
                            struct joiner *joiner)
{
    unsigned channels = page->layout.channels;
    bool resampled = is_resampled(placement);
    struct halftone_format format =
        settings_halftone_format(settings, placement->to.width, channels);
    struct pipeline pipeline = {
        .scaler =
            resampled ? scaler_new_keeping_marks(placement->from, placement->to, channels) : NULL,
        .halftoner = halftoner_new(&format),
        .indent = placement->indent,
        .joiner = joiner,
    };
    bool done = pipeline.halftoner && (pipeline.scaler || !resampled)
                    ? run_pipeline(&pipeline, reader, page, placement->left)
                    : FAIL("Out of memory");

    scaler_free(pipeline.scaler);
    halftoner_free(pipeline.halftoner);
    return done;
}

bool receipt_print_page(const struct settings *settings, struct reader *reader,
                        const struct page *page, struct joiner *joiner)
{
    struct placement placement;

    if (!place_page(settings->head, reader, page, &placement))
        return false;

    bool is_bitmap = page->layout.bits == 1 && page->layout.channels == 1 &&
                     placement.from.width == page->width && !is_resampled(&placement);

    return (is_bitmap ? print_bitmap(reader, page, placement.indent, joiner)
                      : print_halftoned(settings, reader, page, &placement, joiner)) &&
           joiner_end_page(joiner);
}

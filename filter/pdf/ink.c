#include "filter/pdf/ink.h"

#include <string.h>

#include "filter/pdf/grey_loss.h"

enum {
    BLOCK = 64,
    FINE_PIXELS_PER_DOT = 4,
};

struct scan {
    const struct ink_search *search;
    const struct page *page;
    struct window window;
    struct background_tally *tally;
    unsigned y;
    struct box ink;
    struct box tinted;
    struct grey_loss loss;
};

static bool block_has_ink(const uint8_t *samples)
{
    uint8_t darkest = UINT8_MAX;

    for (size_t i = 0; i < BLOCK; i++)
        darkest = samples[i] < darkest ? samples[i] : darkest;
    return darkest <= PALEST_INK;
}

/* `size` if there is no ink. */
static size_t count_white_at_start(const uint8_t *samples, size_t size)
{
    size_t count = 0;

    while (size - count >= BLOCK && !block_has_ink(samples + count))
        count += BLOCK;
    while (count < size && samples[count] > PALEST_INK)
        count++;
    return count;
}

/* There must be some ink. */
static size_t find_last_ink(const uint8_t *samples, size_t size)
{
    while (size >= BLOCK && !block_has_ink(samples + size - BLOCK))
        size -= BLOCK;
    while (samples[size - 1] > PALEST_INK)
        size--;
    return size - 1;
}

static bool is_pure_white(const uint8_t *samples, size_t size)
{
    return samples[0] == UINT8_MAX && memcmp(samples, samples + 1, size - 1) == 0;
}

static bool add_row(void *context, uint8_t *row)
{
    struct scan *scan = context;
    const struct window *window = &scan->window;
    unsigned channels = scan->search->channels;
    size_t size = (size_t)window->width * channels;
    double y = window->top + scan->y;
    double across = scan->search->head->dpi / window->x_dpi;
    double down = scan->search->head->dpi / window->y_dpi;
    struct box box = {0, y * down, window->width * across, (y + 1) * down};

    background_clear(&scan->page->background, window, scan->y++, row);
    if (is_pure_white(row, size))
        return true;
    scan->tinted = box_union(scan->tinted, box);

    size_t first = count_white_at_start(row, size) / channels;

    if (first == window->width)
        return true;

    size_t end = find_last_ink(row, size) / channels + 1;

    box.left = (window->left + (double)first) * across;
    box.right = (window->left + (double)end) * across;
    scan->ink = box_union(scan->ink, box);
    if (channels == 1)
        grey_loss_add_row(&scan->loss, scan->y, row + first, end - first);
    if (scan->tally)
        background_count_row(scan->tally, row + first * channels, end - first, channels, box);
    return true;
}

struct window ink_window(const struct ink_search *search, const struct page *page)
{
    double dpi = fmin(search->head->dpi, OUTLINE_COLUMNS * POINTS_PER_INCH / page->size.width);

    return (struct window){dpi, dpi,
                           .width = raster_out_dots(page->size.width * dpi / POINTS_PER_INCH),
                           .height = raster_out_dots(page->size.height * dpi / POINTS_PER_INCH)};
}

bool ink_find(const struct ink_search *search, struct page *page, struct background_tally *tally)
{
    struct scan scan = {search, page, ink_window(search, page), .tally = tally};

    if (!document_draw(search->document, &page->size, &scan.window, add_row, &scan))
        return false;
    page->ink = scan.ink;
    page->tinted = scan.tinted;
    page->needs_color |= grey_loss_is_suspected(&scan.loss);
    page->precision = search->head->dpi / scan.window.x_dpi;
    return true;
}

bool ink_settle_sides(const struct ink_search *search, const struct page *page, struct box *box)
{
    double excess = box_width(*box) - search->head->dots;

    if (page->precision != 1 || excess <= 0 || excess > 2)
        return true;

    struct scan scan = {
        .search = search,
        .page = page,
        .window = {search->head->dpi * FINE_PIXELS_PER_DOT, search->head->dpi,
                   (box->left - 1) * FINE_PIXELS_PER_DOT, box->top,
                   raster_out_dots((box_width(*box) + 2) * FINE_PIXELS_PER_DOT),
                   raster_out_dots(box_height(*box)), .for_printing = false},
    };

    if (!document_draw(search->document, &page->size, &scan.window, add_row, &scan))
        return false;
    if (!box_is_empty(scan.ink)) {
        box->left = scan.ink.left;
        box->right = scan.ink.right;
    }
    return true;
}

bool ink_fits(const struct escpos_head *head, double width)
{
    return width - 2 * INK_SIDE_SLACK <= head->dots;
}

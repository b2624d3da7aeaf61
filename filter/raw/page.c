#include "filter/raw/page.h"

#include <glib.h>

void page_open(struct page *page, unsigned width)
{
    *page = (struct page){.open = true, .sheet = bitmap_new(width, PAGE_MAX_ROWS)};
}

void page_close(struct page *page)
{
    bitmap_free(&page->sheet);
    *page = (struct page){0};
}

/* The area, within the sheet. */
static struct page_modes area_of(const struct page *page, const struct page_modes *modes)
{
    enum { DEFAULT_TURNED_ROWS = 831 }; /* Epson's, which matters only to turned text */
    struct page_modes area = *modes;

    if (!area.width) {
        area.width = page->sheet.width;
        area.height = area.direction == PAGE_RIGHTWARDS ? PAGE_MAX_ROWS : DEFAULT_TURNED_ROWS;
    }
    area.x = MIN(area.x, page->sheet.width - 1);
    area.y = MIN(area.y, PAGE_MAX_ROWS - 1);
    area.width = MIN(area.width, page->sheet.width - area.x);
    area.height = MIN(area.height, PAGE_MAX_ROWS - area.y);
    return area;
}

unsigned page_line_length(const struct page *page, const struct page_modes *modes)
{
    return page_is_turned(modes) ? area_of(page, modes).height : area_of(page, modes).width;
}

unsigned page_depth(const struct page *page, const struct page_modes *modes)
{
    return page_is_turned(modes) ? area_of(page, modes).width : area_of(page, modes).height;
}

static void put_dot(struct page *page, const struct page_modes *area, unsigned along, unsigned down,
                    uint8_t ink)
{
    unsigned x = page_is_turned(area) ? down : along, y = page_is_turned(area) ? along : down;

    if (area->direction == PAGE_LEFTWARDS || area->direction == PAGE_DOWNWARDS)
        x = area->width - 1 - x;
    if (area->direction == PAGE_LEFTWARDS || area->direction == PAGE_UPWARDS)
        y = area->height - 1 - y;
    page->sheet.inks[(area->y + y) * page->sheet.width + area->x + x] = ink;
    page->inked_rows = MAX(page->inked_rows, area->y + y + 1);
}

bool page_draw(struct page *page, const struct page_modes *modes, const struct bitmap *bitmap,
               unsigned along, unsigned down)
{
    struct page_modes area = area_of(page, modes);
    unsigned length = page_line_length(page, modes), depth = page_depth(page, modes);
    unsigned width = bitmap_width(bitmap);
    uint8_t *inks = g_malloc(width);
    bool whole = true;

    for (unsigned y = 0; y < bitmap_height(bitmap); y++) {
        bitmap_row(bitmap, y, inks, width);
        for (unsigned x = 0; x < width; x++)
            if (inks[x] && along + x < length && down + y < depth)
                put_dot(page, &area, along + x, down + y, inks[x]);
            else if (inks[x])
                whole = false;
    }
    g_free(inks);
    if (modes->width)
        page->rows = MAX(page->rows, area.y + area.height);
    return whole;
}

void page_erase(struct page *page, const struct page_modes *modes)
{
    struct page_modes area = area_of(page, modes);

    if (page->inked_rows > area.y)
        bitmap_fill(&page->sheet, area.x, area.y, area.width,
                    MIN(area.height, page->inked_rows - area.y), ESCPOS_WHITE);
}

/* An Epson feeds the whole area. Where the job set none, the paper ends with the ink. */
struct bitmap page_printed_part(const struct page *page, const struct page_modes *modes)
{
    struct page_modes area = area_of(page, modes);
    struct bitmap part = page->sheet;

    part.height = MAX(MAX(page->rows, page->inked_rows), modes->width ? area.y + area.height : 0);
    return part;
}

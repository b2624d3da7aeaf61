/* Epson's page mode: a sheet in memory, on which things are placed in any order and direction. */
#ifndef FILTER_RAW_PAGE_H
#define FILTER_RAW_PAGE_H

#include "filter/raw/bitmap.h"

enum { PAGE_MAX_ROWS = 4096 };

/* Numbered as ESC T numbers them. */
enum page_direction {
    PAGE_RIGHTWARDS,
    PAGE_UPWARDS,
    PAGE_LEFTWARDS,
    PAGE_DOWNWARDS,
};

/* What outlasts a page. All zero after a reset. */
struct page_modes {
    unsigned x;
    unsigned y;
    unsigned width; /* 0 for the whole sheet */
    unsigned height;
    enum page_direction direction;
};

/* Starts zeroed. Places are along the line and down from the first line, within the area. */
struct page {
    bool open;
    struct bitmap sheet;
    unsigned rows;       /* that will be printed */
    unsigned inked_rows; /* below which the sheet is white */
    unsigned baseline;
};

void page_open(struct page *page, unsigned width);

void page_close(struct page *page);

static inline bool page_is_turned(const struct page_modes *modes)
{
    return modes->direction == PAGE_UPWARDS || modes->direction == PAGE_DOWNWARDS;
}

/* The area's size along the line, and at right angles to it. */
unsigned page_line_length(const struct page *page, const struct page_modes *modes);

unsigned page_depth(const struct page *page, const struct page_modes *modes);

/* Adds a bitmap by its top left corner, as the text reads. False if ink fell outside the area. */
bool page_draw(struct page *page, const struct page_modes *modes, const struct bitmap *bitmap,
               unsigned along, unsigned down);

/* Makes the area white. */
void page_erase(struct page *page, const struct page_modes *modes);

/* The part of the sheet to print. It is not to be freed. */
struct bitmap page_printed_part(const struct page *page, const struct page_modes *modes);

#endif

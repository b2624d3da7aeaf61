/* A raster page as it lies on its form: in memory, on the impact station's grid, and turned the way
 * that the form goes in. */
#ifndef FILTER_RASTER_FORM_PAGE_H
#define FILTER_RASTER_FORM_PAGE_H

#include <stddef.h>

#include "filter/raster/reader.h"

enum { FORM_PAGE_MAX_MM = 432 };

struct form_page {
    int form_width;
    int form_height;

    /* Where the pixels lie, from the form's top left corner. They may overhang it. */
    int left;
    int top;
    int width;
    int height;

    bool stems_fitted; /* to the rows of a lengthwise form */
    unsigned channels;
    uint8_t *pixels;
    ptrdiff_t origin; /* the pixel at (x, y) is at origin + x * x_step + y * y_step */
    ptrdiff_t x_step;
    ptrdiff_t y_step;
};

/* Reads the page's lines. False after a reported error or a cancel. Free `pixels` either way. */
bool form_page_load(struct form_page *placed, const struct settings *settings,
                    struct reader *reader, const struct page *page);

/* Copies `count` pixels of the form's row `y`, from column `x`; white where the page has none. */
void form_page_copy_row(const struct form_page *placed, int x, int y, unsigned count,
                        uint8_t *pixels);

#endif

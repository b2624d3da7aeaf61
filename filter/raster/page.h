/* A raster page, as its header describes it. */
#ifndef FILTER_RASTER_PAGE_H
#define FILTER_RASTER_PAGE_H

#include "image/unpack.h"

struct page {
    unsigned number; /* from 1 */
    unsigned width;
    unsigned height;
    unsigned x_dpi;
    unsigned y_dpi;
    struct pixel_layout layout;
    unsigned line_size; /* in bytes */
    unsigned copies;    /* that the header asks for */

    /* The sheet, and where on it the raster lies, in points from its top left corner. */
    struct {
        double width;
        double height;
        double left;
        double top;
    } sheet;
};

#endif

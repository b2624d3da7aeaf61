/* Where a picture or a code goes across the paper. */
#ifndef FILTER_TYPESET_PLACE_H
#define FILTER_TYPESET_PLACE_H

#include <glib.h>

#include "escpos/barcode.h"

/* In dots from the left of the text area. */
struct place {
    unsigned left;
    unsigned right;
    enum escpos_alignment alignment;
};

/* The left of something `width` dots wide. It may overhang its place, but not the text area, which
 * must be at least as wide. */
static inline unsigned place_left(struct place place, unsigned width, unsigned area_width)
{
    int spare = (int)place.right - (int)place.left - (int)width;
    int left = (int)place.left + spare * (int)place.alignment / ESCPOS_RIGHT;

    return CLAMP(left, 0, (int)(area_width - width));
}

#endif

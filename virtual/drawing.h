/* Pieces of paper as a PNG picture, at one pixel for each dot of the receipt head. */
#ifndef VIRTUAL_DRAWING_H
#define VIRTUAL_DRAWING_H

#include "virtual/printer.h"

struct drawing {
    const struct printer_setup *setup;
    enum paper_type paper;
    double form_width_mm; /* 0 for a form that just holds its print */
    double form_height_mm;
};

/* How many rows of the picture a piece takes. */
unsigned drawing_rows(const struct drawing *drawing, const struct bitmap *piece);

/* Draws the pieces one below the other. False after an error. */
bool drawing_write(const struct drawing *drawing, const struct bitmap *pieces, size_t count,
                   const char *path);

#endif

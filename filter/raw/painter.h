/* Draws the lines that the printer's fonts cannot show, in Epson's cells. */
#ifndef FILTER_RAW_PAINTER_H
#define FILTER_RAW_PAINTER_H

#include "filter/raw/bitmap.h"
#include "filter/raw/text_line.h"
#include "filter/typeset/report.h"

struct painter;

/* Loads no font until one is needed. `report` must outlast the result. */
struct painter *painter_new(struct report *report);

void painter_free(struct painter *painter);

/* Draws a finished line, with `column_dots` for each 12 of Epson's across, so that it can keep to
 * the columns of the lines that the printer sets. A line with a band must have 12. The caller
 * frees the result. */
struct bitmap painter_draw(struct painter *painter, const struct text_line *line,
                           unsigned column_dots);

#endif

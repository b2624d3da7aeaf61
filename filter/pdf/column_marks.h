/* Tells a page's marks (letters, pictures, codes, vertical rules) from what may be made narrower:
 * white, flat tints, bars that carry lettering, and thin horizontal rules, solid or dashed. */
#ifndef FILTER_PDF_COLUMN_MARKS_H
#define FILTER_PDF_COLUMN_MARKS_H

#include "filter/pdf/gutters.h"

struct column_marks;

/* For rows of `width` pixels, at most OUTLINE_COLUMNS, of a dot each. NULL if out of memory. */
struct column_marks *column_marks_new(unsigned width, double dots_per_mm);

/* Takes the next row, a byte a pixel, in which paper is 255. Marks in `outline` the columns of the
 * marks that ended on the row before, so the page must end with a row of paper. */
void column_marks_add_row(struct column_marks *marks, const uint8_t *tones,
                          struct outline *outline);

void column_marks_free(struct column_marks *marks);

#endif

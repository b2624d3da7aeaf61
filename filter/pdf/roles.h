/* What a page's lines are, as far as their places and cells tell. */
#ifndef FILTER_PDF_ROLES_H
#define FILTER_PDF_ROLES_H

#include "filter/pdf/page.h"

enum { ROLES_CENTRING_MM = 3 }; /* by which the white on the sides of a centred line may differ */

/* Sets `in_margin` for the header and footer of a sheet. `mm` is the dots in a millimetre. */
void roles_find_margin_lines(struct page *page, double mm);

/* Sets `in_table` for the rows of the main table on the pages like `first`, among those up to
 * `end`. False if they have no table. */
bool roles_find_table(struct page *first, const struct page *end, double mm);

/* True if `line` goes on from the one before it, as in a paragraph or an address. */
bool roles_continues_paragraph(const struct line *line, double mm);

bool roles_is_centred(const struct line *line, struct box table, double mm);

#endif

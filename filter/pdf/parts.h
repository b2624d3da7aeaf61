/* Decides which lines are a document's body, and which would only shrink it and are fitted apart.
 */
#ifndef FILTER_PDF_PARTS_H
#define FILTER_PDF_PARTS_H

#include "filter/pdf/page.h"
#include "filter/request.h"

/* Sets each line's `placing`, and each page's `body` and what it shares with others. */
void parts_find(const struct settings *settings, const struct request *request, struct page *pages,
                size_t page_count);

/* How far a gutter is narrowed, in dots. With MaxGutter=Keep this holds for margin lines alone. */
double parts_gutter(const struct settings *settings);

#endif

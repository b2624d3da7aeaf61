/* Divides a page's ink into lines. A function that returns false has reported why, unless the job
 * was cancelled. */
#ifndef FILTER_PDF_LINES_H
#define FILTER_PDF_LINES_H

#include "filter/pdf/ink.h"

/* Makes one line, with no gutters, of the page's `ink`. */
bool lines_take_whole(struct page *page);

/* Draws the page to find its lines and their marks. The page's `precision` must be 1. */
bool lines_find(const struct ink_search *search, struct page *page);

#endif

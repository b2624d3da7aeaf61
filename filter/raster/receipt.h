/* A raster page on the receipt: at true size and centred, or fitted if it is wider than the head.
 */
#ifndef FILTER_RASTER_RECEIPT_H
#define FILTER_RASTER_RECEIPT_H

#include "filter/raster/joiner.h"
#include "filter/raster/reader.h"

/* Reads the page's lines and adds them to the roll. False after a reported error or a cancel. */
bool receipt_print_page(const struct settings *settings, struct reader *reader,
                        const struct page *page, struct joiner *joiner);

#endif

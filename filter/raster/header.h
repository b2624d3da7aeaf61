/* What a raster page header must be for its page to print. */
#ifndef FILTER_RASTER_HEADER_H
#define FILTER_RASTER_HEADER_H

#include <cups/raster.h>

#include "filter/raster/page.h"

/* Fills `page`, whose number is set already. False after an error that names the field. */
bool header_to_page(const cups_page_header2_t *header, struct page *page);

#endif

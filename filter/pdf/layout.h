/* Fits a document's pages to the roll: one scale for all, and where each part of each goes. */
#ifndef FILTER_PDF_LAYOUT_H
#define FILTER_PDF_LAYOUT_H

#include "filter/pdf/parts.h"
#include "filter/request.h"

struct layout {
    const struct settings *settings;
    const struct page_parts *pages; /* in the order of printing */
    size_t page_count;
    double scale;
    double excess; /* dots of ink that do not fit at that scale; 0 unless the user forbade it */
};

/* The rows of a scaled page from `top` to `bottom` are printed. They are white but for the
 * windows, which are head-wide, in order, within those rows and do not overlap. */
struct page_layout {
    unsigned top;
    unsigned bottom;
    struct window windows[PART_COUNT];
    size_t window_count;
};

/* True if the body's sides must be found more exactly to tell whether it fits the head. */
bool layout_is_in_doubt(const struct page_parts *page, const struct escpos_head *head);

struct layout layout_document(const struct settings *settings, const struct request *request,
                              const struct page_parts *pages, size_t page_count);

struct page_layout layout_page(const struct layout *layout, size_t index);

#endif

/* Fits a document's pages to the roll: one scale for the body, and where each part of each goes. */
#ifndef FILTER_PDF_LAYOUT_H
#define FILTER_PDF_LAYOUT_H

#include "filter/pdf/survey.h"

struct layout {
    const struct settings *settings;
    const struct survey *survey;
    double scale;
    double excess; /* dots of ink that do not fit at that scale; 0 unless the user forbade it */
};

/* A stretch of paper: white rows, and then a window. The window may have no height. */
struct part {
    unsigned white_rows;
    struct window window;
    struct cuts cuts; /* in the window's pixels; without them it is as wide as the head */
};

/* False stops the page. */
typedef bool layout_sink(void *context, const struct part *part);

struct layout layout_document(const struct settings *settings, const struct request *request,
                              const struct survey *survey);

/* Hands over the parts of a page from top to bottom, at least one row in all. False if `sink` was.
 */
bool layout_page(const struct layout *layout, size_t index, layout_sink *sink, void *context);

#endif

/* Draws the pages of a survey into the raster. */
#ifndef FILTER_PDF_PRINT_H
#define FILTER_PDF_PRINT_H

#include "filter/pdf/survey.h"

struct printing {
    const struct settings *settings;
    const struct request *request;
    struct document *document;
    unsigned channels;
    struct raster_out *out;
};

/* Fitted to the roll, or at true size on forms. False after a cancel or a reported error. */
bool print_pages(const struct printing *printing, const struct survey *survey);

#endif

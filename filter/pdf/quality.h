/* Every choice of pdftoroll that affects sharpness. */
#ifndef FILTER_PDF_QUALITY_H
#define FILTER_PDF_QUALITY_H

#include "cupsjob/settings.h"

struct quality {
    /* 1 (grey) or 3 (RGB): what Ghostscript draws and the raster carries. */
    unsigned channels;
    /* Pages are drawn at this multiple of the station's resolution and shrunk by area. */
    unsigned oversampling;
    /* Further arguments for Ghostscript; NULL ends the list. These also apply to the first look
     * at each page, which finds its ink and is never oversampled. */
    const char *const *arguments;
    /* PostScript to run just before a page is drawn for printing. */
    const char *page_setup;
};

struct quality quality_for_documents(const struct settings *settings);

#endif

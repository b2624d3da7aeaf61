/* A PDF whose pages can be measured and drawn in any order, by one run of Ghostscript.
 * A function that returns false or NULL has reported why, unless the job was cancelled. */
#ifndef FILTER_PDF_DOCUMENT_H
#define FILTER_PDF_DOCUMENT_H

#include "filter/pdf/gs_messages.h"
#include "filter/pdf/quality.h"
#include "filter/pdf/raster_out.h"
#include "filter/pdf/source.h"

/* A page as a viewer shows it (its crop box, upright), and then turned as the user asked. */
struct document_page {
    unsigned number; /* from 1 */
    double width;    /* in points */
    double height;
    double matrix[6]; /* from the PDF's own space to the page before it is turned */
};

/* A part of a page to draw. Outside the page it is white. */
struct window {
    double x_dpi; /* pixels for each inch of the page */
    double y_dpi;
    double left; /* from the page's top left corner, in those pixels */
    double top;
    unsigned width;
    unsigned height;
    bool for_printing; /* at full quality; otherwise quickly, to find the ink */
    bool shrunk;       /* smaller than was meant, so that a decimal point could vanish */
};

struct document;

/* Takes each row of a window, of `quality.channels` bytes a pixel, and may change it. False stops
 * the drawing. */
typedef bool document_sink(void *context, uint8_t *row);

static inline uint8_t darkest_sample(const uint8_t *pixel, unsigned channels)
{
    uint8_t darkest = pixel[0];

    for (unsigned i = 1; i < channels; i++)
        darkest = pixel[i] < darkest ? pixel[i] : darkest;
    return darkest;
}

/* `source` is a PDF. `quarter_turns` are clockwise. */
struct document *document_open(const struct source *source, struct quality quality,
                               struct grid grid, unsigned quarter_turns);

/* 0 if Ghostscript cannot read the file, which is not yet reported. */
unsigned document_page_count(const struct document *document);

/* What Ghostscript has said so far. */
const struct gs_messages *document_messages(struct document *document);

/* Fills in the size of the page with that number. */
bool document_measure(struct document *document, struct document_page *page);

/* After a failure the document can only be closed. */
bool document_draw(struct document *document, const struct document_page *page,
                   const struct window *window, document_sink *sink, void *context);

/* Fails if anything was lost from the pages drawn so far. */
bool document_check(struct document *document);

/* Takes NULL too. */
void document_close(struct document *document);

#endif

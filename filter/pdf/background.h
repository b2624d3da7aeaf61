/* A flat tint that covers a page, as a web page's background does. It is printed as paper. */
#ifndef FILTER_PDF_BACKGROUND_H
#define FILTER_PDF_BACKGROUND_H

#include "filter/pdf/box.h"
#include "filter/pdf/document.h"

/* Rows with something paler than the background on them. They are left as they are. */
struct panel {
    struct box box;
    bool is_card; /* a pale area with its own content; otherwise pale lettering */
};

/* All zero if the page has none. */
struct background {
    struct box box;
    uint8_t color[3];
    unsigned channels;
    unsigned dpi; /* of the boxes */
    struct panel *panels;
    size_t panel_count;
};

/* For each tone, the rows of a page that begin and end with a stretch of it. Starts zeroed. */
struct background_tally {
    struct side_tone {
        struct box box;
        double rows;
        uint8_t color[3];
    } tones[256];
};

/* Takes the `count` pixels from a row's first ink to its last, which cover `box`. */
void background_count_row(struct background_tally *tally, const uint8_t *pixels, size_t count,
                          unsigned channels, struct box box);

/* The tone that covers a page of that size and is wider than the head; NULL if there is none. */
const struct side_tone *background_choose(const struct background_tally *tally, struct box page,
                                          double head_dots);

/* Draws `window`, the whole page, to find the panels. False after a cancel or a reported error. */
bool background_find_panels(struct background *background, struct document *document,
                            const struct document_page *page, const struct window *window);

/* Makes the background white in row `y` of `window`. */
void background_clear(const struct background *background, const struct window *window, unsigned y,
                      uint8_t *row);

/* Leaves it zero. */
void background_free(struct background *background);

#endif

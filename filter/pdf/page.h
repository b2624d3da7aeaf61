/* What is known about a page that is to be printed. Lengths are in the head's dots, at true size.
 */
#ifndef FILTER_PDF_PAGE_H
#define FILTER_PDF_PAGE_H

#include "filter/pdf/background.h"
#include "filter/pdf/gutters.h"

enum placing {
    PLACED_IN_BODY,
    PLACED_APART, /* fitted to the head on its own */
    PLACED_NOWHERE,
};

/* A run of inked rows with white above and below it: a line of text, a picture, a ruled table. */
struct line {
    struct outline outline;
    unsigned cells; /* groups of marks with wide gaps between them; 0 for a rule */
    bool in_margin;
    bool in_table;
    enum placing placing;
    bool with_previous; /* apart, but fitted together with the line above */
};

struct page {
    struct document_page size;
    double width;
    double height;
    bool roll_wide;

    struct background background;
    struct box ink;
    struct box tinted; /* the rows that are not pure white */
    double precision;  /* each edge may be out by this much */
    bool needs_color;  /* grey may hide some of it */

    /* All of the ink is one line, unless the page had to be looked at more closely. */
    struct line *lines;
    size_t line_count;
    struct box body; /* round the lines that are placed in it */

    /* Pages of one width move together and have the same gutters, so that their columns stay in
     * line. The first of them holds what they share. */
    struct page *first_alike;
    struct outline shared_body;
    bool narrowed; /* the shared body's gutters may be narrowed */
};

#endif

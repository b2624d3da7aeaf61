/* Looks at a page to find where its ink is. A function that returns false has reported why, unless
 * the job was cancelled. */
#ifndef FILTER_PDF_INK_H
#define FILTER_PDF_INK_H

#include "filter/pdf/page.h"

enum {
    /* Paler than this is paper: a scan's background, or the tint behind a web page. */
    PALEST_INK = 0xe8,
};

struct ink_search {
    struct document *document;
    unsigned channels;
    const struct escpos_head *head;
};

/* The whole page, at the head's resolution if it is not too wide for that. */
struct window ink_window(const struct ink_search *search, const struct page *page);

/* Fills in `ink`, `tinted`, `precision` and `needs_color`, leaving out the page's `background`. If
 * `tally` is not NULL, the page's rows are counted in it. */
bool ink_find(const struct ink_search *search, struct page *page, struct background_tally *tally);

/* Finds the sides of `box` to a fraction of a dot, if that decides whether it fits the head. */
bool ink_settle_sides(const struct ink_search *search, const struct page *page, struct box *box);

/* True if ink that was measured as `width` wide fits the head at true size. */
bool ink_fits(const struct escpos_head *head, double width);

/* In dots. Ink is measured in whole pixels, so each side may seem this much further out. */
#define INK_SIDE_SLACK 0.25

#endif

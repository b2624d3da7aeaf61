/* Gutters are the runs of columns between a page's marks. Narrowing takes columns out of them. */
#ifndef FILTER_PDF_GUTTERS_H
#define FILTER_PDF_GUTTERS_H

#include <stddef.h>
#include <stdint.h>

#include "filter/pdf/box.h"

enum {
    OUTLINE_COLUMNS = 4096,
    MAX_GUTTERS = OUTLINE_COLUMNS / 8, /* the narrowest MaxGutter is 8 dots */
};

/* Some ink, and which of its columns hold marks. With none marked, it has no gutters. */
struct outline {
    struct box box;
    uint64_t marked[OUTLINE_COLUMNS / 64];
};

/* Runs of columns, from left to right. */
struct cuts {
    struct cut {
        unsigned left;
        unsigned width;
    } list[MAX_GUTTERS];
    size_t count;
};

/* Marks the columns from `left` up to `right`, as far as they exist. */
void outline_mark(struct outline *outline, int left, int right);

/* Call once the box is whole: marks its outermost columns, and none beyond them. */
void outline_finish(struct outline *outline);

void outline_add(struct outline *outline, const struct outline *more);

/* How many groups of marks are `gap` dots or more apart. A vertical rule alone is not one. */
unsigned outline_count_cells(const struct outline *outline, double gap);

/* The width with every gutter narrowed to `gutter` dots. */
double gutters_least_width(const struct outline *outline, double gutter);

/* What to take out to leave `width`, or as near as `gutter` allows. The widest go first. */
void gutters_narrow(const struct outline *outline, double gutter, double width, struct cuts *cuts);

/* How much is taken out to the left of `x`. */
double cuts_before(const struct cuts *cuts, double x);

#endif

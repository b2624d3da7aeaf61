/* A rectangle on a page, in the head's dots at true size, from the top left. */
#ifndef FILTER_PDF_BOX_H
#define FILTER_PDF_BOX_H

#include <math.h>
#include <stdbool.h>

/* All zero if empty. */
struct box {
    double left;
    double top;
    double right;
    double bottom;
};

static inline double box_width(struct box box)
{
    return box.right - box.left;
}

static inline double box_height(struct box box)
{
    return box.bottom - box.top;
}

static inline bool box_is_empty(struct box box)
{
    return box_width(box) <= 0;
}

static inline struct box box_union(struct box a, struct box b)
{
    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) ? b : a;
    return (struct box){fmin(a.left, b.left), fmin(a.top, b.top), fmax(a.right, b.right),
                        fmax(a.bottom, b.bottom)};
}

#endif

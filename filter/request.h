/* The standard job options that pdftopdf and imagetoraster would have obeyed. */
#ifndef FILTER_REQUEST_H
#define FILTER_REQUEST_H

#include "cupsjob/job.h"

enum scaling {
    SCALING_SHRINK, /* only what is wider than the head, and just enough */
    SCALING_FIT,    /* up or down, to the head's width */
    SCALING_NONE,   /* what is wider than the head is cut off */
};

enum page_set {
    PAGES_ALL,
    PAGES_ODD,
    PAGES_EVEN,
};

struct request {
    const char *page_ranges; /* valid, or NULL */
    enum page_set page_set;
    bool reverse;
    unsigned quarter_turns; /* clockwise, 0 to 3 */
    enum scaling scaling;
    double zoom; /* the size to print at if it fits; 1 is true size */
};

/* Warns of each option that it cannot obey. The result points into `job`. */
struct request request_read(const struct job *job);

/* The same for text, which obeys only the options that choose and order pages. */
struct request request_read_pages(const struct job *job);

bool request_has_page(const struct request *request, unsigned number);

/* The factor to print at, for something `width` wide on a head `room` wide. */
double request_scale(const struct request *request, double width, double room);

/* Warns that print-scaling=none cuts off `excess` dots. */
void request_warn_of_cut(double excess, unsigned dpi);

#endif

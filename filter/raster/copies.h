/* How many receipts a PWG or Apple raster job asks for.
 *
 * `lp -n 3` sends one copy in the file; macOS sends three, and asks for three too. Before CUPS
 * 2.4.12 the filter is told 3 for both. From then on it is told 1 for both (cupsdContinueJob() in
 * scheduler/job.c), and the number is not among the options either. */
#ifndef FILTER_RASTER_COPIES_H
#define FILTER_RASTER_COPIES_H

#include "cupsjob/job.h"

/* The pages that make up one copy: every `step`th, up to page `last`. */
struct original {
    unsigned step;
    unsigned last;
};

/* Sets `job->copies` to what was asked for, and finds out whether the file holds them already. The
 * job's input is then at its start again. False after a reported error or a cancel. */
bool copies_settle(struct job *job, struct original *original);

/* `number` is from 1. */
bool original_has_page(struct original original, unsigned number);

#endif

/* Head-wide dot rows to receipts: trimming, gaps, joining pages and turning them upside down.
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_RASTER_JOINER_H
#define FILTER_RASTER_JOINER_H

#include "filter/printout.h"

struct joiner;

struct joiner *joiner_new(const struct settings *settings, struct printout *printout);

bool joiner_add_row(struct joiner *joiner, const struct dot_row *row);

bool joiner_end_page(struct joiner *joiner);

/* Sends what is held back and frees `joiner`. A receipt that is not `complete` prints as far as it
 * came, unless it would have to be turned. */
bool joiner_finish(struct joiner *joiner, bool complete);

#endif

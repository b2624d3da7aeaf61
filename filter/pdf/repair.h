/* Has poppler write a PDF anew where Ghostscript would lose what a viewer shows: the values of form
 * fields, text in a CID font that is not embedded, or all of a file with a small flaw.
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_PDF_REPAIR_H
#define FILTER_PDF_REPAIR_H

#include "filter/pdf/gs_messages.h"
#include "filter/pdf/source.h"

/* Starts zeroed. */
struct repair {
    bool needed;
    char missing_font[64]; /* the first; empty if there is none */
};

/* Finds out what needs repair, given what Ghostscript said as it drew the pages. */
bool repair_assess(struct repair *repair, const struct source *source,
                   const struct gs_messages *messages);

/* Replaces the source. */
bool repair_source(const struct repair *repair, struct source *source);

/* The same for a file that Ghostscript gave up on, if poppler finds no fault in its pages. */
bool repair_unreadable_source(struct source *source, const struct gs_messages *messages);

#endif

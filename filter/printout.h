/* All that surrounds a job's content on its way to standard output, for rasters and text alike:
 * reset, station, logo, extra feed, cut, eject, drawer, beep, copies, PAGE messages, the length
 * limit, and an ending that leaves the printer clean whatever happened.
 *
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_PRINTOUT_H
#define FILTER_PRINTOUT_H

#include "cupsjob/job.h"
#include "escpos/buffer.h"

enum {
    PRINTOUT_MAX_METRES = 30, /* of a whole job, copies included */
};

struct printout;

/* Sends nothing yet. NULL after a reported error. */
struct printout *printout_new(const struct job *job);

/* Sends whole commands that advance the paper by `rows` of the station's dots, and empties
 * `commands`. The first call begins a receipt, in dot units, or a form; so does the first call
 * after a cut or an eject. Copies replay these bytes, so content must end each page and reach each
 * cut with an empty line and in the start-up style. */
bool printout_write(struct printout *printout, struct escpos_buffer *commands, unsigned rows);

/* Counts paper against the limit ahead of the write that prints it, which then gives 0 rows. */
bool printout_count_rows(struct printout *printout, unsigned rows);

/* True if the next write continues a receipt or form, and does not begin one. */
bool printout_has_begun(const struct printout *printout);

/* True if the end of a page also ends the receipt or form. */
bool printout_separates_pages(const struct printout *printout);

/* Ends a page: cuts or ejects if pages are separate. A page with no write costs nothing. */
bool printout_end_page(struct printout *printout);

/* A cut that the document asks for; on a form, an eject. Nothing if nothing has begun. */
bool printout_cut(struct printout *printout);

/* Ends the job and frees `printout`. If `complete`, and there was no cancel: the other copies,
 * drawer and beep. Otherwise only what leaves the printer clean. True if all was sent. */
bool printout_finish(struct printout *printout, bool complete);

#endif

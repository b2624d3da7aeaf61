/* The pieces of paper in a job, receipts or forms: how each begins and ends, and what happens
 * before the first and after the last. Used by the printout, which adds copies and accounting. */
#ifndef FILTER_PIECES_H
#define FILTER_PIECES_H

#include "cupsjob/settings.h"

/* Starts zeroed but for `settings`. */
struct pieces {
    const struct settings *settings;
    struct escpos_buffer pending;
    bool job_begun;
    bool piece_begun;
    bool broken; /* a write failed, and nothing more is tried */
};

/* Queues content, after beginning a piece if need be, and sends it once enough is queued.
 * This and the others are false after a reported error. */
bool pieces_print(struct pieces *pieces, const void *commands, size_t size);

bool pieces_flush(struct pieces *pieces);

/* Ends the piece, if one has begun: a form is ejected, a receipt is fed and, if `cut`, cut. */
bool pieces_end_piece(struct pieces *pieces, bool cut);

/* Ends the job, with the drawer and beep only if it is `complete`, and frees what it holds. */
bool pieces_end_job(struct pieces *pieces, bool complete);

/* A length in the dot rows of the job's station. */
unsigned station_rows(const struct settings *settings, unsigned millimetres);

#endif

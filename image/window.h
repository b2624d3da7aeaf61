/* The rows that a halftoner holds. Each waits until it is known which of its pixels belong to
 * pictures. Under Auto, rows with pictures wait for the picture's end, so that scans, tints and
 * bold shapes can be redrawn as line art first. */
#ifndef IMAGE_WINDOW_H
#define IMAGE_WINDOW_H

#include "image/halftone_format.h"
#include "image/ink_row.h"

struct window;

/* NULL if out of memory. */
struct window *window_new(const struct halftone_format *format);

/* Pull until NULL before pushing another row. */
void window_push(struct window *window, const uint8_t *pixels);

/* Says that the last row has been pushed. */
void window_finish(struct window *window);

/* The next row that is ready, as `rows` (see ink_row.h), or NULL. Valid until the next call. */
const struct ink_row *const *window_pull(struct window *window);

/* Takes NULL too. */
void window_free(struct window *window);

#endif

/* Finds small dark marks, such as decimal points, in a picture that is being shrunk, and gives each
 * a pixel of full ink in the result, where the mean would leave a grey too pale to print. */
#ifndef IMAGE_MARKS_H
#define IMAGE_MARKS_H

#include <stdint.h>

#include "image/scale_size.h"

struct marks;

/* Neither side may grow. NULL if out of memory. */
struct marks *marks_new(struct scale_size from, struct scale_size to, unsigned channels);

/* Takes each source row, before the shrunk row that it ends. */
void marks_search_row(struct marks *marks, const uint8_t *row);

/* Copies the next shrunk row. Pull until NULL before pushing another. */
void marks_push(struct marks *marks, const uint8_t *row);

/* The next shrunk row with its marks, valid until the next call, or NULL if none is ready. */
const uint8_t *marks_pull(struct marks *marks);

/* Takes NULL too. */
void marks_free(struct marks *marks);

#endif

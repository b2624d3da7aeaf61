/* The pictures in a ReceiptLine document. */
#ifndef FILTER_MARKUP_IMAGE_H
#define FILTER_MARKUP_IMAGE_H

#include "filter/typeset/place.h"
#include "filter/typeset/typesetter.h"

enum { IMAGE_MAX_MEGAPIXELS = 32 }; /* in one document */

/* Adds a picture given in Base64: dot for dot on the receipt, at the same size on a form, and
 * smaller if it would not fit. `*pixels` keeps count for the document's limit.
 * A damaged one gets a warning. False as the typesetter's functions are. */
bool image_add(struct typesetter *typesetter, const char *base64, struct place place,
               uint64_t *pixels);

#endif

/* The bar codes and QR codes in a ReceiptLine document. */
#ifndef FILTER_MARKUP_CODE_H
#define FILTER_MARKUP_CODE_H

#include "filter/markup/properties.h"
#include "filter/typeset/place.h"
#include "filter/typeset/typesetter.h"

/* Adds a code for the printer to draw if it is sure to, and as dots otherwise. `value` has its
 * escapes in place. False as the typesetter's functions are; invalid or too wide data is an error.
 */
bool code_add(struct typesetter *typesetter, const char *value, const struct code_options *options,
              struct place place);

#endif

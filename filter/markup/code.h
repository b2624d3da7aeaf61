/* The bar codes and QR codes in a ReceiptLine document. */
#ifndef FILTER_MARKUP_CODE_H
#define FILTER_MARKUP_CODE_H

#include "filter/markup/properties.h"
#include "filter/typeset/place.h"
#include "filter/typeset/typesetter.h"

enum code_result {
    CODE_ADDED,
    CODE_UNPRINTABLE, /* invalid or too wide, as a warning has said */
    CODE_FAILED,      /* as the typesetter's functions fail */
};

/* Adds a code for the printer to draw if it is sure to, and as dots otherwise. `value` has its
 * escapes in place. Its modules are made smaller if it would not fit. */
enum code_result code_add(struct typesetter *typesetter, const char *value,
                          const struct code_options *options, struct place place);

#endif

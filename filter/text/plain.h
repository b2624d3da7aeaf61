/* Plain text: one style, wrapped at words. */
#ifndef FILTER_TEXT_PLAIN_H
#define FILTER_TEXT_PLAIN_H

#include "filter/typeset/typesetter.h"

/* Adds a line from the source as one or more printed lines. False as the typesetter's functions
 * are. */
bool plain_add_paragraph(struct typesetter *typesetter, const char *text,
                         const struct escpos_style *style);

#endif

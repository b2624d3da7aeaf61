/* A ReceiptLine row of text: its marks, wrapping, alignment and padding. */
#ifndef FILTER_MARKUP_ROW_H
#define FILTER_MARKUP_ROW_H

#include "filter/markup/syntax.h"
#include "filter/markup/table.h"
#include "filter/typeset/typesetter.h"

/* The style of rules, borders and the space outside the columns. */
struct escpos_style row_frame_style(const struct text_area *area,
                                    const struct properties *properties);

/* Adds the row's printed lines, of which there is at least one. False as the typesetter's functions
 * are. */
bool row_add(struct typesetter *typesetter, const struct columns *columns,
             const struct table *table, const struct properties *properties);

#endif

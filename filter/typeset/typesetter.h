/* Takes a document's lines, pictures and breaks in reading order, and makes blocks of them:
 * it picks code pages, trims blank paper, fills forms and turns what is to be upside down.
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_TYPESET_TYPESETTER_H
#define FILTER_TYPESET_TYPESETTER_H

#include "filter/typeset/block.h"
#include "filter/typeset/line.h"
#include "filter/typeset/text_area.h"

enum { TYPESETTER_MAX_LINES = 100000 };

struct typesetter;

/* `area` and `blocks` must outlast the typesetter. */
struct typesetter *typesetter_new(const struct text_area *area, struct blocks *blocks,
                                  unsigned copies, bool separate_pages);

const struct text_area *typesetter_area(const struct typesetter *typesetter);

/* In the printer's font if one code page holds the line, and as dots otherwise.
 * Leaves `line` in no certain state. */
bool typesetter_add_line(struct typesetter *typesetter, struct line *line);

/* One row of a picture, from the left of the text area. */
bool typesetter_add_dots(struct typesetter *typesetter, const struct dot_row *row);

/* A code for the printer to draw, about `rows` high. Not while typesetter_is_turned. */
bool typesetter_add_code(struct typesetter *typesetter, const struct escpos_code *code,
                         const void *data, size_t size, unsigned rows);

/* Blank paper, which Trim and MaxGap may shorten. */
bool typesetter_add_gap(struct typesetter *typesetter, unsigned rows);

/* True once a line has used the paper's second colour. */
bool typesetter_has_color(const struct typesetter *typesetter);

/* True once the sides of boxes have been both drawn and set in the printer's font. */
bool typesetter_has_mixed_boxes(const struct typesetter *typesetter);

/* Begins or ends a passage that is upside down to the rest. */
bool typesetter_turn(struct typesetter *typesetter, bool turned);

/* True if what is added now will be turned, as a passage or with the whole job. */
bool typesetter_is_turned(const struct typesetter *typesetter);

bool typesetter_end_page(struct typesetter *typesetter);

bool typesetter_cut(struct typesetter *typesetter);

/* Completes the blocks. */
bool typesetter_finish(struct typesetter *typesetter);

void typesetter_free(struct typesetter *typesetter);

#endif

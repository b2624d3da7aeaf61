/* Lines that the printer's font cannot set, drawn with Pango in the same cells and style. */
#ifndef FILTER_TYPESET_DRAW_H
#define FILTER_TYPESET_DRAW_H

#include "filter/typeset/line.h"
#include "filter/typeset/text_area.h"
#include "image/dot_row.h"

struct draw;

/* `area` must outlast the result. */
struct draw *draw_new(const struct text_area *area);

/* Fills up to BLOCK_MAX_ROWS rows and returns how many; 0 after a reported error.
 * Warns of characters that no font has. */
unsigned draw_line(struct draw *draw, const struct line *line, struct dot_row *rows);

/* Takes NULL too. */
void draw_free(struct draw *draw);

#endif

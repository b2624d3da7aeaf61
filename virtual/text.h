/* Characters: their cells, styles, and what may share a line. */
#ifndef VIRTUAL_TEXT_H
#define VIRTUAL_TEXT_H

#include "virtual/state.h"

/* Draws plain ASCII in the font's own size, centred across the bitmap. */
void draw_caption(struct printer *printer, struct bitmap *bitmap, unsigned y, const char *text,
                  enum escpos_pitch pitch);
command_handler run_text;

#endif

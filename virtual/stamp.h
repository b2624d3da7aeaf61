/* One character's dots, in its style, added to the waiting line. */
#ifndef VIRTUAL_STAMP_H
#define VIRTUAL_STAMP_H

#include "virtual/state.h"

struct character {
    uint32_t code;              /* Unicode */
    const struct bitmap *glyph; /* the job's own dots for it, or NULL */
    struct cell cell;           /* at single size */
    unsigned descent;
    unsigned left_spacing;
    unsigned right_spacing;
};

/* How far along the line it reaches, with its spacing. */
unsigned stamp_width(const struct style *style, const struct character *character);
/* Draws it at the line's position, and moves past it. */
void stamp_character(struct printer *printer, const struct style *style,
                     const struct character *character);
/* Draws plain ASCII in the font's own size, centred across the bitmap. */
void draw_caption(struct printer *printer, struct bitmap *bitmap, unsigned y, const char *text,
                  enum escpos_pitch pitch);

#endif

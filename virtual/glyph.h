/* Stand-ins for the printer's fonts: a monospaced face fitted to the exact cell. */
#ifndef VIRTUAL_GLYPH_H
#define VIRTUAL_GLYPH_H

#include <stdbool.h>
#include <stdint.h>

struct cell {
    unsigned width;
    unsigned height;
};

struct glyphs;

/* Fonts are loaded only when the first glyph is drawn. */
struct glyphs *glyphs_new(void);

void glyphs_free(struct glyphs *glyphs);

/* A byte for each dot of the cell, row by row, 1 for ink. Valid until the next call. */
const uint8_t *glyph_dots(struct glyphs *glyphs, uint32_t character, struct cell cell, bool italic);

#endif

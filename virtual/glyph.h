/* Stand-ins for the printer's fonts: a monospaced face fitted to the exact cell. */
#ifndef VIRTUAL_GLYPH_H
#define VIRTUAL_GLYPH_H

#include "escpos/model.h"

enum { UNKNOWN_CHARACTER = 0xfffd };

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

/* The iconv name of one of the model's code pages, or NULL. */
const char *code_page_encoding(const struct escpos_model *model, uint8_t page);

/* The Unicode character that a byte prints, or UNKNOWN_CHARACTER. */
uint32_t code_page_character(const struct escpos_model *model, uint8_t page, uint8_t byte);

#endif

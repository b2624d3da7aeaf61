/* The shape of each of Epson's commands. For epson_parse.c alone. */
#ifndef ESCPOS_EPSON_TABLE_H
#define ESCPOS_EPSON_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "escpos/epson_id.h"

/* What follows the fixed operands. */
enum epson_shape {
    SHAPE_FIXED,
    SHAPE_COUNTED,      /* the last two operands count the data */
    SHAPE_LONG_COUNTED, /* the last four do */
    SHAPE_STATUS,       /* some requests have a second operand */
    SHAPE_CUT,          /* the kinds that feed have a second operand */
    SHAPE_OPTIONAL,     /* the operand is missing if ESC stands in its place */
    SHAPE_TABS,
    SHAPE_GLYPHS,
    SHAPE_KANJI_GLYPH,
    SHAPE_COLUMNS,
    SHAPE_RASTER, /* m, then two words whose product is the size */
    SHAPE_IMAGE,  /* eight times the product of the operands */
    SHAPE_LOGOS,
    SHAPE_BMP,
    SHAPE_BAR_CODE,
};

struct epson_syntax {
    char code[6];
    uint8_t code_length;
    const char *name;
    enum epson_id id;
    uint8_t operand_count;
    enum epson_shape shape;
    bool epson_only;
};

/* The first row whose code agrees with the bytes as far as both go, or NULL. */
const struct epson_syntax *epson_find_syntax(const uint8_t *bytes, size_t size);

/* A counted command whose data begins by naming a function. */
struct epson_function {
    uint8_t introducer, letter; /* 1D and 'L' for GS ( L */
    uint8_t index;              /* of the function's number in the data */
    uint8_t first, last;
    enum epson_id id;
    uint8_t code_length; /* bytes of the data before the operands */
    uint8_t operand_count;
};

/* NULL if the function is unknown. `code` is the command's first three bytes. */
const struct epson_function *epson_find_function(const uint8_t *code, const uint8_t *data,
                                                 size_t size);

#endif

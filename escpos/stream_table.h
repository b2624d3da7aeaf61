/* The shape of each command. For the parser's own files. */
#ifndef ESCPOS_STREAM_TABLE_H
#define ESCPOS_STREAM_TABLE_H

#include "escpos/model.h"
#include "escpos/stream_id.h"

/* What follows the fixed operands. */
enum escpos_data_rule {
    DATA_NONE,
    DATA_ONE_ROW,     /* a bit for each dot of the head */
    DATA_TWO_ROWS,    /* twice that */
    DATA_ROW_PART,    /* the second operand counts it */
    DATA_WORD_COUNT,  /* the last two operands count it */
    DATA_LONG_COUNT,  /* the last four operands count it */
    DATA_BMP_FILE,    /* the same, but they count themselves and "BM" too */
    DATA_COLUMNS,     /* m nL nH: one or three bytes a column */
    DATA_RASTER,      /* m xL xH yL yH */
    DATA_COLUMN_LOGO, /* eight times the product of the operands */
    DATA_ROW_LOGO,    /* the same, with three */
    DATA_DIAGNOSTIC,  /* the value that 1D 49 40 n writes, if it does */
    DATA_KANJI_GLYPH, /* 24 by 24 dots */
    DATA_GLYPHS,      /* s c1 c2: for each character a width and its columns, s bytes each */
    DATA_TALL_GLYPHS, /* the same, but s counts bits */
    DATA_FLASH_LOGOS, /* n: for each logo two sizes, and eight times their product */
    DATA_TABS,
    DATA_UNTIL_CR,
    DATA_FLASH_AREA,    /* two more operands, for the functions that name an area */
    DATA_STATUS_DETAIL, /* one more operand, for some of Epson's queries */
    DATA_CUT_FEED,      /* one more operand, for the kinds of cut that feed first */
    DATA_BAR_CODE,      /* terminated or counted, by symbology */
};

struct escpos_syntax {
    char code[6];
    uint8_t code_length;
    enum escpos_command_id id;
    const char *name;
    uint8_t dialects; /* a bit for each enum escpos_dialect */
    uint8_t operand_count;
    unsigned classes;
    enum escpos_data_rule data;
    unsigned features; /* that the model must have */
};

extern const struct escpos_syntax escpos_syntaxes[];
extern const size_t escpos_syntax_count;

#endif

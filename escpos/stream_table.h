/* The shape of each command. For stream.c alone. */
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
    DATA_LONG_COUNT,  /* the four operands count it */
    DATA_BMP_FILE,    /* the same, but they count themselves and "BM" too */
    DATA_COLUMNS,     /* m nL nH: one or three bytes a column */
    DATA_RASTER,      /* m xL xH yL yH */
    DATA_COLUMN_LOGO, /* eight times the product of the operands */
    DATA_ROW_LOGO,    /* the same, with three */
    DATA_UNTIL_NUL,
    DATA_UNTIL_CR,
    DATA_CUT_FEED, /* one more operand, for the kinds of cut that feed first */
    DATA_BAR_CODE, /* terminated or counted, by symbology */
};

struct escpos_syntax {
    char code[5];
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

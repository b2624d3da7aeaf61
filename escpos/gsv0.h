/* Raster images (1D 76 30): a rectangle of rows in one command. For escpos/ alone. */
#ifndef ESCPOS_GSV0_H
#define ESCPOS_GSV0_H

#include "escpos/row_writer.h"

enum { GSV0_MAX_ROWS = 24 }; /* small enough for any printer's buffer */

struct gsv0_block {
    struct row_span span; /* holds all the ink; the left margin is moved to its start */
    unsigned rows;        /* on paper, at most GSV0_MAX_ROWS */
    bool doubled;         /* the rows come in equal pairs, and one of each is sent */
};

/* Prints the rows in one command, guarded. */
void gsv0_put_plain(struct row_writer *writer, const struct dot_row *rows, struct gsv0_block block);

/* Prints rows that row_writer_guard_row has seen, with no dot changed. */
void gsv0_put_exact(struct row_writer *writer, const struct dot_row *rows, struct gsv0_block block);

/* The bytes that a block takes, with a change of margin there and back. */
unsigned gsv0_cost(struct gsv0_block block);

#endif

/* Column bit images (1B 2A): a strip of rows, sent a column at a time. For escpos/ alone. */
#ifndef ESCPOS_BAND_H
#define ESCPOS_BAND_H

#include "escpos/row_writer.h"

enum {
    BAND_ROWS = 24,
    BAND_MAX_COLUMNS = 576, /* also on the wider paper */
    SLIP_BAND_ROWS = 8,
};

/* The last 24 rows shifted in. Starts zeroed. Bit 23 of a column is its top dot. */
struct band {
    uint32_t columns[DOT_ROW_DOTS];
};

void band_shift_in(struct band *band, const struct dot_row *row);

/* The rows by which a band advances the receipt: more than it prints if the font is taller. */
unsigned band_advance(const struct row_writer *writer);

/* The one ink in which band_advance() rows can go as a band, or INKS_NONE if they cannot. */
enum row_inks band_ink(const struct row_writer *writer, const struct dot_row *rows);

/* Prints 24 rows from the left edge, guarded, and advances. */
void band_put_plain(struct row_writer *writer, const struct dot_row *rows, enum row_inks ink);

/* The same, but jumping over white, and with no dot changed: band_cost must be finite. */
void band_put_sparse(struct row_writer *writer, const struct dot_row *rows, enum row_inks ink);

/* The bytes that band_put_sparse takes in black; or UINT_MAX if a column holds a real-time
 * sequence. */
unsigned band_cost(const struct band *band, enum escpos_dialect dialect);

/* Puts up to 8 rows in the slip's line, with no dot changed. */
void band_put_slip(struct escpos_buffer *out, const struct dot_row *rows, unsigned count);

#endif

/* Writes an image's rows with the commands that take one row, and keeps what lasts between
 * commands: the ink selected, the margin, and white not yet fed. For escpos/ alone. */
#ifndef ESCPOS_ROW_WRITER_H
#define ESCPOS_ROW_WRITER_H

#include "escpos/buffer.h"
#include "escpos/image_format.h"
#include "image/dot_row.h"

/* A mask: the inks of several rows are or-ed. */
enum row_inks {
    INKS_NONE = 0,
    INKS_BLACK = 1,
    INKS_COLOR = 2,
    INKS_BOTH = INKS_BLACK | INKS_COLOR,
};

/* The bytes of a row from its first inked one to just past its last. */
struct row_span {
    unsigned start;
    unsigned end;
};

struct row_writer {
    struct escpos_image_format format;
    struct escpos_buffer *out;
    unsigned white_rows;
    unsigned margin_dots;
    bool in_color;
};

enum { INK_CHANGE_BYTES = 3 };

enum row_inks row_inks(const struct dot_row *row);

/* Empty for a white row. */
struct row_span row_span(const struct dot_row *row);

static inline unsigned row_writer_row_bytes(const struct row_writer *writer)
{
    return writer->format.head->dots / 8;
}

/* Feeds the white that is due, selects the ink and sets the left margin: what must precede an image
 * command. */
void row_writer_prepare_at(struct row_writer *writer, enum row_inks inks, unsigned margin_dots);

static inline void row_writer_prepare(struct row_writer *writer, enum row_inks inks)
{
    row_writer_prepare_at(writer, inks, 0);
}

/* Changes the dots that row_writer_put_row would, so that other commands can print the same. */
void row_writer_guard_row(const struct row_writer *writer, struct dot_row *row);

/* One row: a feed, 1D 82 in the ink given, or 1D 83 for INKS_BOTH. */
void row_writer_put_row(struct row_writer *writer, const struct dot_row *row, enum row_inks inks);

/* The bytes that row_writer_put_row takes, with a change of ink there and back. */
unsigned row_writer_row_cost(const struct row_writer *writer, enum row_inks inks);

/* A guarded black row, `count` times (at most 255), by 1B 2E. The model must have that command,
 * and row_writer_repeat_cost must be finite. */
void row_writer_put_repeated(struct row_writer *writer, const struct dot_row *row, unsigned count);

/* The bytes that it takes; or UINT_MAX if 1B 2E cannot print the row. */
unsigned row_writer_repeat_cost(const struct row_writer *writer, const struct dot_row *row);

#endif

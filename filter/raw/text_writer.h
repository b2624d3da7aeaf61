/* Sends fitted lines in the printer's fonts, with only the modes that change. */
#ifndef FILTER_RAW_TEXT_WRITER_H
#define FILTER_RAW_TEXT_WRITER_H

#include "filter/raw/fit.h"

/* What the printer has been told. Starts zeroed but for `text`. */
struct text_writer {
    struct escpos_text text;
    unsigned margin;
    unsigned character_spacing;
    unsigned line_spacing; /* 0 until it is set */
    bool thick_underline;
};

/* Fills the printer's line, and does not print it. */
void text_writer_put(struct text_writer *writer, const struct fitted_line *line);

/* Prints the receipt's line of `height` rows, and advances by as much of `rows` as a line feed can,
 * and at least the height. Returns by how much. */
unsigned text_writer_end_line(struct text_writer *writer, unsigned height, unsigned rows);

/* Feeds the receipt, by blank lines where those are exact, so that the journal shows them. */
void text_writer_feed(struct text_writer *writer, unsigned rows);

/* Back to the start-up style, with no margin. */
void text_writer_end(struct text_writer *writer);

#endif

/* Sends a translated job in the printer's own commands. It holds white paper back until ink or a
 * cut follows, and selects the slip only to print on it.
 * Lengths are in the receipt's dots, but three rows make one of a form's. */
#ifndef FILTER_RAW_WRITER_H
#define FILTER_RAW_WRITER_H

#include "cupsjob/settings.h"
#include "filter/raw/bitmap.h"
#include "filter/raw/text_writer.h"

enum { ROWS_PER_FORM_ROW = 3 };

struct writer {
    const struct settings *settings;
    struct escpos_buffer out;
    bool failed; /* an error has been reported, and nothing more is printed */
    bool broken; /* it was in sending, so nothing more is tried */
    bool begun;
    uint64_t rows; /* of all copies, against the limit */

    enum escpos_station station; /* that the next ink is for */
    long white;                  /* to feed before it; negative to back a form out */
    unsigned below_ink;          /* white that has been fed since the last ink */
    unsigned form_rows;          /* of 1/72 in, that the form has been fed */

    struct dot_row rules; /* dots that each row of a bitmap gets too, on the receipt */
    struct text_writer lines;
    struct escpos_image *image;
};

/* `writer` must not move afterwards. */
void writer_open(struct writer *writer, const struct settings *settings);

/* Counts rows against the job's limit. False, and `failed`, once that is passed. */
bool writer_count(struct writer *writer, unsigned rows);

void writer_feed(struct writer *writer, long rows);

/* Prints a line and advances by `rows`, or on the receipt by its height if that is more. */
void writer_text(struct writer *writer, const struct fitted_line *line, unsigned rows);

/* Prints a bitmap from dot `x`, and advances past it. Only `width` dots are printed: the first
 * ones, or all of it, made smaller, if `shrinks`. */
void writer_bitmap(struct writer *writer, const struct bitmap *bitmap, unsigned x, unsigned width,
                   bool shrinks);

/* A row of `width` inks from dot `x`, in the colours that the printer has. */
struct dot_row writer_dot_row(const struct writer *writer, const uint8_t *inks, unsigned x,
                              unsigned width);

/* Feeds what is due and ends the text modes, for commands that print by themselves and advance by
 * about `rows`. Returns where to append them. */
struct escpos_buffer *writer_print(struct writer *writer, unsigned rows);

/* Where to append commands that move no paper. */
struct escpos_buffer *writer_signal(struct writer *writer);

/* Cuts `back_rows` above the place that the paper has been fed to, but never through ink. */
void writer_cut(struct writer *writer, unsigned back_rows);

/* Ejects the form, if there is one, when the station changes. */
void writer_select(struct writer *writer, enum escpos_station station);

/* Sends what is whole. False if the writer has failed. */
bool writer_send(struct writer *writer);

/* Leaves the printer clean, and frees what the writer holds. False if it has failed. */
bool writer_close(struct writer *writer);

#endif

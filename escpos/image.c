#include "escpos/image.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "escpos/band.h"
#include "escpos/compact.h"
#include "escpos/gsv0.h"

enum { COLUMN_WINDOW = 32 }; /* holds a band and the white that a taller font leaves under it */

/* Prints the first of `count` rows, at least one, and returns how many. */
typedef unsigned put_rows(struct row_writer *writer, const struct dot_row *rows, unsigned count,
                          bool last);

struct method {
    unsigned window;
    put_rows *put;
    bool guards_rows;
};

struct escpos_image {
    struct row_writer writer;
    const struct method *method;
    unsigned count;
    struct dot_row rows[];
};

static unsigned put_raster_row(struct row_writer *writer, const struct dot_row *rows,
                               unsigned count, bool last)
{
    enum row_inks inks = row_inks(rows);

    (void)count;
    (void)last;
    row_writer_put_row(writer, rows, inks == INKS_COLOR ? INKS_BOTH : inks);
    return 1;
}

/* White on the right is left out. White on the left is sent, for the imitations of Epson's
 * printers whose margin does not move this image. */
static unsigned put_gsv0(struct row_writer *writer, const struct dot_row *rows, unsigned count,
                         bool last)
{
    enum row_inks inks = row_inks(rows);
    struct gsv0_block block = {0};

    (void)last;
    if (inks == INKS_NONE || inks == INKS_BOTH) {
        row_writer_put_row(writer, rows, inks);
        return 1;
    }
    for (; block.rows < count && row_inks(&rows[block.rows]) == inks; block.rows++)
        block.span.end = MAX(block.span.end, row_span(&rows[block.rows]).end);
    gsv0_put_plain(writer, rows, block);
    return block.rows;
}

/* What no band can print (two inks, a seam, the edge of the wider paper) occurs only on models
 * that have the row commands. The last band may run into the white past the image. */
static unsigned put_column(struct row_writer *writer, const struct dot_row *rows, unsigned count,
                           bool last)
{
    enum row_inks ink = dot_plane_is_empty(rows->ink) ? INKS_NONE : band_ink(writer, rows);

    (void)last;
    if (ink == INKS_NONE) {
        row_writer_put_row(writer, rows, row_inks(rows));
        return 1;
    }
    band_put_plain(writer, rows, ink);
    return band_advance(writer) < count ? band_advance(writer) : count;
}

static const struct method methods[] = {
    [ESCPOS_IMAGE_RASTER_ROW] = {1, put_raster_row, false},
    [ESCPOS_IMAGE_GSV0] = {GSV0_MAX_ROWS, put_gsv0, false},
    [ESCPOS_IMAGE_COLUMN] = {COLUMN_WINDOW, put_column, false},
    [ESCPOS_IMAGE_COMPACT] = {COMPACT_WINDOW, compact_put, true},
};

struct escpos_image *escpos_image_new(const struct escpos_image_format *format,
                                      struct escpos_buffer *out)
{
    const struct method *method = &methods[format->command];
    struct escpos_image *image = calloc(1, sizeof *image + method->window * sizeof *image->rows);

    if (image) {
        image->writer = (struct row_writer){.format = *format, .out = out};
        image->method = method;
    }
    return image;
}

/* Leaves the window white past the rows that it still holds. */
static void put_some(struct escpos_image *image, bool last)
{
    unsigned done = image->method->put(&image->writer, image->rows, image->count, last);

    image->count -= done;
    memmove(image->rows, image->rows + done, image->count * sizeof *image->rows);
    memset(image->rows + image->count, 0, done * sizeof *image->rows);
}

static void take_next_row(struct escpos_image *image)
{
    if (++image->count == image->method->window)
        put_some(image, false);
}

void escpos_image_add_row(struct escpos_image *image, const struct dot_row *row)
{
    image->rows[image->count] = *row;
    if (image->method->guards_rows)
        row_writer_guard_row(&image->writer, &image->rows[image->count]);
    take_next_row(image);
}

void escpos_image_add_white(struct escpos_image *image, unsigned rows)
{
    for (; rows > 0 && image->count > 0; rows--)
        take_next_row(image);
    image->writer.white_rows += rows;
}

void escpos_image_flush(struct escpos_image *image)
{
    while (image->count > 0)
        put_some(image, true);
    row_writer_prepare(&image->writer, INKS_BLACK);
}

void escpos_image_free(struct escpos_image *image)
{
    free(image);
}

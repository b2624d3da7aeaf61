/* The CUPS raster that pdftoroll and imagetoroll hand to rastertoescpos: 8-bit sGray or sRGB.
 * A function that returns false has reported why, unless the job was cancelled. */
#ifndef FILTER_PDF_RASTER_OUT_H
#define FILTER_PDF_RASTER_OUT_H

#include <cups/raster.h>
#include <stdio.h>

#include "cupsjob/settings.h"

#define POINTS_PER_INCH 72.0
#define MM_PER_INCH 25.4

enum {
    FORM_MAX_MM = 1500, /* each way, of a page or picture for the slip */
};

struct grid {
    unsigned x_dpi;
    unsigned y_dpi;
};

struct raster_page {
    struct grid grid;
    unsigned width;
    unsigned height;
    unsigned channels;
};

/* Starts zeroed but for `file`. Nothing is written before the first page. */
struct raster_out {
    FILE *file;
    cups_raster_t *raster;
    unsigned row_size;
    unsigned rows_left;
};

/* The dots of the job's station, as the page sees them; but finer along a lengthwise form, so that
 * rastertoescpos can fit the stems of letters to the head's rows. */
struct grid raster_out_grid(const struct settings *settings);

/* The nearest whole number of dots, and at least 1. */
unsigned raster_out_dots(double dots);

/* Fails if a page of that size, in inches, is past the limit of the job's station. */
bool raster_out_check_size(const struct settings *settings, double width, double height);

bool raster_out_begin_page(struct raster_out *out, struct raster_page page);

bool raster_out_row(struct raster_out *out, const uint8_t *row);

/* For pages no wider than the head. */
bool raster_out_white_rows(struct raster_out *out, unsigned count);

/* Reports a failed write with errno, and is false. */
bool raster_out_fail(void);

/* Frees what `out` holds. Unless `complete`, the raster is left cut short, so that the next filter
 * fails too. True if all was written. */
bool raster_out_finish(struct raster_out *out, bool complete);

#endif

#include "filter/pdf/raster_out.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "cupsjob/message.h"
#include "filter/printout.h"
#include "image/stems.h"

struct grid raster_out_grid(const struct settings *settings)
{
    if (settings->station == ESCPOS_RECEIPT)
        return (struct grid){settings->head->dpi, settings->head->dpi};
    if (settings->form.lengthwise)
        return (struct grid){STEMS_FACTOR * ESCPOS_SLIP_Y_DPI, ESCPOS_SLIP_X_DPI};
    return (struct grid){ESCPOS_SLIP_X_DPI, ESCPOS_SLIP_Y_DPI};
}

unsigned raster_out_dots(double dots)
{
    return dots < 1 ? 1 : (unsigned)lround(dots);
}

bool raster_out_check_size(const struct settings *settings, double width, double height)
{
    width *= MM_PER_INCH;
    height *= MM_PER_INCH;
    if (settings->station == ESCPOS_RECEIPT)
        return height <= PRINTOUT_MAX_METRES * 1000 ||
               FAIL("The page is %.1f m long; the limit is %d m", height / 1000,
                    PRINTOUT_MAX_METRES);
    return fmax(width, height) <= FORM_MAX_MM ||
           FAIL("The page is %.0f x %.0f mm; the limit for a form is %d mm each way", width, height,
                FORM_MAX_MM);
}

bool raster_out_fail(void)
{
    return !job_cancelled() && FAIL("Cannot write the page: %s", strerror(errno));
}

static ssize_t write_bytes(void *file, unsigned char *data, size_t size)
{
    return !job_cancelled() && fwrite(data, 1, size, file) == size ? (ssize_t)size : -1;
}

bool raster_out_begin_page(struct raster_out *out, struct raster_page page)
{
    float width = (float)(page.width * POINTS_PER_INCH / page.grid.x_dpi);
    float height = (float)(page.height * POINTS_PER_INCH / page.grid.y_dpi);
    cups_page_header2_t header = {
        .HWResolution = {page.grid.x_dpi, page.grid.y_dpi},
        .PageSize = {raster_out_dots(width), raster_out_dots(height)},
        .cupsPageSize = {width, height},
        .NumCopies = 1,
        .cupsWidth = page.width,
        .cupsHeight = page.height,
        .cupsBitsPerColor = 8,
        .cupsBitsPerPixel = 8 * page.channels,
        .cupsBytesPerLine = page.width * page.channels,
        .cupsColorOrder = CUPS_ORDER_CHUNKED,
        .cupsColorSpace = page.channels == 1 ? CUPS_CSPACE_SW : CUPS_CSPACE_SRGB,
        .cupsNumColors = page.channels,
    };

    if (!out->raster)
        out->raster = cupsRasterOpenIO(write_bytes, out->file, CUPS_RASTER_WRITE);
    out->row_size = header.cupsBytesPerLine;
    out->rows_left = page.height;
    return (out->raster && cupsRasterWriteHeader2(out->raster, &header)) || raster_out_fail();
}

bool raster_out_row(struct raster_out *out, const uint8_t *row)
{
    out->rows_left--;
    return cupsRasterWritePixels(out->raster, (uint8_t *)row, out->row_size) == out->row_size ||
           raster_out_fail();
}

bool raster_out_white_rows(struct raster_out *out, unsigned count)
{
    uint8_t white[3 * DOT_ROW_DOTS];

    memset(white, UINT8_MAX, sizeof white);
    while (count--)
        if (!raster_out_row(out, white))
            return false;
    return true;
}

bool raster_out_finish(struct raster_out *out, bool complete)
{
    uint8_t start_of_header[4] = {0};

    if (out->raster && !complete && out->rows_left == 0)
        write_bytes(out->file, start_of_header, sizeof start_of_header);
    if (out->raster)
        cupsRasterClose(out->raster);
    out->raster = NULL;
    return complete && (fflush(out->file) == 0 || raster_out_fail());
}

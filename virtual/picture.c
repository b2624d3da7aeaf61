#include "virtual/picture.h"

#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/surface.h"
#include "virtual/track.h"

bool picture_may_print(struct printer *printer)
{
    if (printer->status.page_mode)
        line_put_on_page(printer);
    return line_check_empty(printer);
}

/* Outside page mode, only an Epson is known to start a picture at the line's position. */
static unsigned skipped_dots(struct printer *printer)
{
    bool positioned = printer->status.page_mode || !is_tpg(printer);

    return positioned ? MIN(printer->line.x, area_width(printer)) : 0;
}

unsigned picture_room(struct printer *printer)
{
    return area_width(printer) - skipped_dots(printer);
}

static unsigned left_edge(struct printer *printer, unsigned width)
{
    unsigned skipped = skipped_dots(printer);

    if (on_receipt(printer) || printer->status.page_mode ||
        escpos_has(&printer->setup.model, ESCPOS_HAS_ALIGNED_SLIP_CODES))
        return aligned_start(printer, skipped + width) + skipped;
    return layout_of(printer)->left_margin;
}

void picture_print(struct printer *printer, const struct bitmap *picture, unsigned x_scale,
                   unsigned y_scale)
{
    unsigned width = MIN(picture->width * x_scale, picture_room(printer));
    unsigned rows = picture->rows * y_scale;
    unsigned left = left_edge(printer, width);
    long top = surface_top(printer, rows);

    if (!surface_has_room(printer, rows))
        return;
    for (unsigned y = 0; y < picture->inked_rows * y_scale; y++)
        for (unsigned x = 0; x < width; x++) {
            enum ink ink = bitmap_ink(picture, x / x_scale, y / y_scale);

            if (ink)
                surface_mark(printer, left + x, top + y, available_ink(printer, ink));
        }
    if (printer->status.page_mode)
        printer->line.x = left + width;
    else
        line_print(printer, 2 * rows);
}

void picture_print_image(struct printer *printer, const struct bitmap *picture, unsigned x_scale,
                         unsigned y_scale)
{
    if (!picture_may_print(printer))
        return;
    /* Rows come in whole bytes, so padding may overhang. */
    if (picture->width * x_scale >= picture_room(printer) + 8 * x_scale)
        violation(printer, "too many columns: %u, where %u fit", picture->width * x_scale,
                  picture_room(printer));
    picture_print(printer, picture, x_scale, y_scale);
}

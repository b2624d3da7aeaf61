#include "virtual/geometry.h"

#include <sys/param.h>

unsigned x_dpi(const struct printer *printer)
{
    return on_receipt(printer) ? printer->setup.head.dpi : ESCPOS_SLIP_X_DPI;
}

unsigned horizontal_dots(struct printer *printer, unsigned units)
{
    return units * x_dpi(printer) / layout_of(printer)->x_units;
}

unsigned vertical_half_rows(struct printer *printer, unsigned units)
{
    unsigned y_units = layout_of(printer)->y_units;

    if (on_receipt(printer))
        return 2 * (units * printer->setup.head.dpi / y_units);
    return units * 2 * ESCPOS_SLIP_Y_DPI / y_units;
}

unsigned area_width(struct printer *printer)
{
    const struct layout *layout = layout_of(printer);

    return MIN(layout->print_width, track_of(printer)->bitmap.width - layout->left_margin);
}

unsigned aligned_start(struct printer *printer, unsigned width)
{
    const struct layout *layout = layout_of(printer);
    unsigned spare = area_width(printer) - MIN(width, area_width(printer));

    return layout->left_margin + spare * layout->alignment / ALIGN_RIGHT;
}

struct cell font_cell(const struct printer *printer, enum escpos_pitch pitch)
{
    const struct escpos_model *model = &printer->setup.model;

    if (!on_receipt(printer))
        return (struct cell){model->slip.dots / model->slip.columns[pitch], SLIP_CELL_ROWS};
    if (printer->status.paper != PAPER_MONO)
        return (struct cell){model->font.width[pitch], model->font.two_color_height};
    return (struct cell){model->font.width[pitch], model->font.height[pitch]};
}

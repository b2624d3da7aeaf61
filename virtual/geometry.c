#include "virtual/geometry.h"

#include <sys/param.h>

enum {
    TPG_PAGE_ROWS = 576,
    SLIP_PAGE_ROWS = 1408,
    EPSON_PAGE_ROWS = 831,
};

unsigned x_dpi(const struct printer *printer)
{
    return on_receipt(printer) ? printer->setup.head.dpi : ESCPOS_SLIP_X_DPI;
}

unsigned default_y_units(const struct printer_setup *setup, bool receipt)
{
    if (!receipt)
        return 2 * ESCPOS_SLIP_Y_DPI;
    return setup->head.dpi * (setup->model.dialect == ESCPOS_DIALECT_EPSON ? 2 : 1);
}

bool page_is_turned(const struct printer *printer)
{
    return printer->status.page_mode && printer->modes.page_direction % 2;
}

unsigned horizontal_dots(struct printer *printer, unsigned units)
{
    const struct layout *layout = layout_of(printer);

    if (on_slip_page(printer))
        return units;
    return units * x_dpi(printer) / (page_is_turned(printer) ? layout->y_units : layout->x_units);
}

unsigned vertical_half_rows(struct printer *printer, unsigned units)
{
    const struct layout *layout = layout_of(printer);
    unsigned to_the_inch = page_is_turned(printer) ? layout->x_units : layout->y_units;

    if (on_slip_page(printer))
        return units;
    if (!on_receipt(printer))
        return units * 2 * ESCPOS_SLIP_Y_DPI / to_the_inch;
    if (is_tpg(printer))
        return 2 * (units * printer->setup.head.dpi / to_the_inch);
    return 2 * units * printer->setup.head.dpi / to_the_inch;
}

unsigned half_rows_per_dot(const struct printer *printer)
{
    return printer->line.half_rows || on_slip_page(printer) ? 1 : 2;
}

struct box page_area(const struct printer *printer)
{
    if (printer->modes.page_area.width)
        return printer->modes.page_area;
    if (!on_receipt(printer))
        return (struct box){0, 0, ESCPOS_SLIP_PAGE_DOTS, SLIP_PAGE_ROWS};
    if (is_tpg(printer))
        return (struct box){0, 0, printer->setup.model.heads[0].dots, TPG_PAGE_ROWS};
    return (struct box){0, 0, printer->setup.head.dots, EPSON_PAGE_ROWS};
}

unsigned area_width(struct printer *printer)
{
    const struct layout *layout = layout_of(printer);

    if (printer->status.page_mode)
        return page_is_turned(printer) ? page_area(printer).height : page_area(printer).width;
    return MIN(layout->print_width, track_of(printer)->bitmap.width - layout->left_margin);
}

unsigned aligned_start(struct printer *printer, unsigned width)
{
    const struct layout *layout = layout_of(printer);
    unsigned head = track_of(printer)->bitmap.width;
    unsigned spare = area_width(printer) - MIN(width, area_width(printer));

    if (printer->status.page_mode)
        return 0;
    /* The margin gives way to a character that is wider than what it leaves. */
    return MIN(layout->left_margin + spare * layout->alignment / ALIGN_RIGHT,
               head - MIN(width, head));
}

struct cell font_cell(const struct printer *printer, enum escpos_pitch pitch)
{
    const struct escpos_model *model = &printer->setup.model;

    if (!on_receipt(printer))
        return (struct cell){model->slip.dots / model->slip.columns[pitch],
                             2 * SLIP_CELL_ROWS / half_rows_per_dot(printer)};
    if (is_tpg(printer) && printer->status.paper != PAPER_MONO)
        return (struct cell){model->font.width[pitch], model->font.two_color_height};
    return (struct cell){model->font.width[pitch], model->font.height[pitch]};
}

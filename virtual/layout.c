#include "virtual/layout.h"

#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/startup.h"

enum { MAX_TPG_CHARACTER_SPACING = 32 };

static unsigned column_width(struct printer *printer)
{
    return font_cell(printer, layout_of(printer)->pitch).width + spacing_of(printer)->character;
}

static long wanted_position(struct printer *printer, const struct escpos_command *command)
{
    if (command->id == ESCPOS_CMD_COLUMN)
        return (command->operands[0] - 1L) * column_width(printer);

    unsigned units = escpos_operand_word(command, 0);

    if (command->id == ESCPOS_CMD_POSITION)
        return horizontal_dots(printer, units);
    if (units > INT16_MAX)
        return (long)printer->line.x - (long)horizontal_dots(printer, UINT16_MAX + 1 - units);
    return printer->line.x + horizontal_dots(printer, units);
}

void run_position(struct printer *printer, const struct escpos_command *command)
{
    long x = wanted_position(printer, command);

    if (x >= 0 && x <= (long)area_width(printer))
        printer->line.x = x;
    else if (is_tpg(printer)) /* Epson's printers are known to ignore it, and tools rely on that */
        violation(printer, "bad operand: dot %ld is outside the line of %u", x,
                  area_width(printer));
}

void run_tab(struct printer *printer, const struct escpos_command *command)
{
    const unsigned *tabs = printer->modes.tabs;
    unsigned scale = is_tpg(printer) ? column_width(printer) : 1;
    size_t next = 0;

    (void)command;
    while (next < MAX_TABS && tabs[next] && tabs[next] * scale <= printer->line.x)
        next++;

    unsigned x = next < MAX_TABS ? tabs[next] * scale : 0;

    if (!is_tpg(printer))
        printer->line.x = x ? MIN(x, area_width(printer)) : printer->line.x;
    else if (printer->status.page_mode)
        return;
    else if (x && x < area_width(printer))
        printer->line.x = x;
    else
        line_feed(printer, 1);
}

void run_set_tabs(struct printer *printer, const struct escpos_command *command)
{
    unsigned scale = is_tpg(printer) ? 1 : column_width(printer) * printer->modes.style.width;

    if (!check_range(printer, "the number of tabs", command->data_size, 0, MAX_TABS))
        return;
    for (size_t i = 0; i < MAX_TABS; i++)
        printer->modes.tabs[i] = i < command->data_size ? command->data[i] * scale : 0;
}

static void set_units(struct printer *printer, const uint8_t *operand)
{
    struct layout *layout = layout_of(printer);

    layout->x_units = operand[0] ? operand[0] : x_dpi(printer);
    layout->y_units =
        operand[1] ? operand[1] : default_y_units(&printer->setup, on_receipt(printer));
}

static void set_edge(struct printer *printer, const struct escpos_command *command)
{
    struct layout *layout = layout_of(printer);
    bool is_width = command->id == ESCPOS_CMD_PRINT_WIDTH;
    unsigned *edge = is_width ? &layout->print_width : &layout->left_margin;
    unsigned most = track_of(printer)->bitmap.width;
    unsigned dots = escpos_operand_word(command, 0) * x_dpi(printer) / layout->x_units;

    if (is_tpg(printer) && !check_range(printer, "the number of dots", dots, 0, most))
        return;
    dots = MIN(dots, most);
    if (dots != *edge && ((is_width && is_tpg(printer)) || line_allows_setting(printer)))
        *edge = dots;
}

void run_area(struct printer *printer, const struct escpos_command *command)
{
    struct layout *layout = layout_of(printer);

    if (!on_receipt(printer) && !escpos_has(&printer->setup.model, ESCPOS_HAS_SLIP_LAYOUT))
        return;
    if (command->id == ESCPOS_CMD_MOTION_UNITS)
        set_units(printer, command->operands);
    else if (command->id != ESCPOS_CMD_ALIGN)
        set_edge(printer, command);
    else if (choice_of(command) != layout->alignment && line_allows_setting(printer))
        layout->alignment = choice_of(command);
}

void run_character_spacing(struct printer *printer, const struct escpos_command *command)
{
    uint8_t units = command->operands[0];

    if (!is_tpg(printer))
        spacing_of(printer)->character = MIN(horizontal_dots(printer, units), UINT8_MAX);
    else if (check_range(printer, "n", units, 0, MAX_TPG_CHARACTER_SPACING) &&
             (on_receipt(printer) || printer->status.page_mode))
        spacing_of(printer)->character = units;
}

static unsigned epson_line_spacing(struct printer *printer, const struct escpos_command *command)
{
    unsigned half_rows_an_inch = 2 * printer->setup.head.dpi;

    switch (command->id) {
    case ESCPOS_CMD_LINE_SPACING:
        return vertical_half_rows(printer, command->operands[0]);
    case ESCPOS_CMD_SPACING_60THS:
        return command->operands[0] * half_rows_an_inch / 60;
    case ESCPOS_CMD_SPACING_360THS:
        return command->operands[0] * half_rows_an_inch / 360;
    default:
        return startup_modes(&printer->setup).receipt.spacing.line;
    }
}

void run_line_spacing(struct printer *printer, const struct escpos_command *command)
{
    struct modes *modes = &printer->modes;
    bool impact = printer->status.page_mode ? !on_receipt(printer) : modes->spacing_is_for_impact;
    unsigned dpi = impact ? ESCPOS_SLIP_Y_DPI : printer->setup.head.dpi;
    struct spacing *spacing = impact ? &modes->impact.spacing : &modes->receipt.spacing;

    if (printer->status.page_mode)
        spacing = &modes->page_spacing;
    spacing->extra_rows = spacing->line = 0;
    if (!is_tpg(printer))
        spacing->line = epson_line_spacing(printer, command);
    else if (command->id == ESCPOS_CMD_EXTRA_ROWS)
        spacing->extra_rows = command->operands[0];
    else if (command->id == ESCPOS_CMD_LINE_SPACING)
        spacing->line = command->operands[0];
    else
        spacing->line = (2 * dpi + 3) / 6;
}

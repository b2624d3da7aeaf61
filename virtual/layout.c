#include "virtual/layout.h"

#include <string.h>
#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/startup.h"

enum { MAX_TPG_CHARACTER_SPACING = 32 };

static unsigned column_width(struct printer *printer)
{
    const struct layout *layout = layout_of(printer);

    return font_cell(printer, layout->pitch).width + layout->character_spacing;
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
    (void)command;
    for (size_t i = 0; i < MAX_TABS && printer->modes.tabs[i]; i++) {
        unsigned x = printer->modes.tabs[i] * column_width(printer);

        if (x > printer->line.x) {
            printer->line.x = MIN(x, area_width(printer));
            return;
        }
    }
}

void run_set_tabs(struct printer *printer, const struct escpos_command *command)
{
    if (!check_range(printer, "the number of tabs", command->data_size, 0, MAX_TABS))
        return;
    memset(printer->modes.tabs, 0, MAX_TABS);
    memcpy(printer->modes.tabs, command->data, command->data_size);
}

static void set_units(struct printer *printer, const uint8_t *operand)
{
    struct layout *layout = layout_of(printer);
    unsigned y_default = on_receipt(printer) ? printer->setup.head.dpi : 2 * ESCPOS_SLIP_Y_DPI;

    layout->x_units = operand[0] ? operand[0] : x_dpi(printer);
    layout->y_units = operand[1] ? operand[1] : y_default;
}

static void set_edge(struct printer *printer, const struct escpos_command *command)
{
    struct layout *layout = layout_of(printer);
    unsigned most = track_of(printer)->bitmap.width;
    unsigned dots = horizontal_dots(printer, escpos_operand_word(command, 0));

    if (is_tpg(printer) && !check_range(printer, "the number of dots", dots, 0, most))
        return;
    dots = MIN(dots, most);
    if (command->id == ESCPOS_CMD_PRINT_WIDTH)
        layout->print_width = dots;
    else if (dots != layout->left_margin && line_check_empty(printer))
        layout->left_margin = dots;
}

void run_area(struct printer *printer, const struct escpos_command *command)
{
    struct layout *layout = layout_of(printer);
    uint8_t first = command->operands[0];

    if (!on_receipt(printer) && !escpos_has(&printer->setup.model, ESCPOS_HAS_SLIP_LAYOUT))
        return;
    if (command->id == ESCPOS_CMD_MOTION_UNITS) {
        set_units(printer, command->operands);
    } else if (command->id == ESCPOS_CMD_CHARACTER_SPACING) {
        if (!is_tpg(printer) || check_range(printer, "n", first, 0, MAX_TPG_CHARACTER_SPACING))
            layout->character_spacing = first;
    } else if (command->id != ESCPOS_CMD_ALIGN) {
        set_edge(printer, command);
    } else if (choice_of(command) != layout->alignment && line_check_empty(printer)) {
        layout->alignment = choice_of(command);
    }
}

void run_spacing(struct printer *printer, const struct escpos_command *command)
{
    struct modes *modes = &printer->modes;
    struct layout *layout = modes->spacing_is_for_impact ? &modes->impact : &modes->receipt;
    unsigned dpi = modes->spacing_is_for_impact ? ESCPOS_SLIP_Y_DPI : printer->setup.head.dpi;

    layout->extra_rows = layout->line_spacing = 0;
    if (command->id == ESCPOS_CMD_EXTRA_ROWS)
        layout->extra_rows = command->operands[0];
    else if (command->id == ESCPOS_CMD_LINE_SPACING && is_tpg(printer))
        layout->line_spacing = command->operands[0];
    else if (command->id == ESCPOS_CMD_LINE_SPACING)
        layout->line_spacing = vertical_half_rows(printer, command->operands[0]);
    else if (is_tpg(printer))
        layout->line_spacing = (2 * dpi + 3) / 6;
    else
        layout->line_spacing = startup_modes(&printer->setup).receipt.line_spacing;
}

#include "filter/raw/layout.h"

#include <string.h>

#include "filter/raw/print.h"

enum {
    FORM_UNITS = 144,
    FORM_DPI = ROWS_PER_FORM_ROW * ESCPOS_SLIP_Y_DPI,
    MAX_FEED_INCHES = 40, /* that an Epson feeds for one command */
};

static unsigned paper_dpi(const struct epson *epson)
{
    return on_form(epson) ? FORM_DPI : epson->settings->head->dpi;
}

unsigned dots_across_paper(const struct epson *epson, unsigned units)
{
    return epson->modes.x_units ? units * epson->settings->head->dpi / epson->modes.x_units : units;
}

static unsigned half_dots(const struct epson *epson, unsigned units, unsigned units_per_inch)
{
    return MIN(units * 2 * paper_dpi(epson) / units_per_inch,
               MAX_FEED_INCHES * 2 * paper_dpi(epson));
}

static unsigned half_dots_along_paper(const struct epson *epson, unsigned units)
{
    unsigned own_units = on_form(epson) ? FORM_UNITS : 2 * paper_dpi(epson);

    return half_dots(epson, units, epson->modes.y_units ? epson->modes.y_units : own_units);
}

unsigned dots_along_paper(const struct epson *epson, unsigned units)
{
    return half_dots_along_paper(epson, units) / 2;
}

static bool is_turned(const struct epson *epson)
{
    return epson->page.open && page_is_turned(&epson->modes.page);
}

unsigned dots_along(const struct epson *epson, unsigned units)
{
    return is_turned(epson) ? dots_along_paper(epson, units) : dots_across_paper(epson, units);
}

unsigned half_rows_down(const struct epson *epson, unsigned units)
{
    return is_turned(epson) ? 2 * dots_across_paper(epson, units)
                            : half_dots_along_paper(epson, units);
}

void run_tab(struct epson *epson, const struct epson_command *command)
{
    struct text_line *line = &epson->line;

    (void)command;
    for (unsigned i = 0; i < MAX_TABS; i++)
        if (epson->modes.tabs[i] > line->x) {
            line->x = MAX(line->x, MIN(epson->modes.tabs[i], print_area(epson).width));
            return;
        }
}

/* The stops stay where the cells of the moment put them. */
void run_set_tabs(struct epson *epson, const struct epson_command *command)
{
    const struct text_style *style = &epson->modes.style;
    unsigned cell = ((style->font_b ? FONT_B_WIDTH : FONT_A_WIDTH) + style->spacing) * style->width;

    memset(epson->modes.tabs, 0, sizeof epson->modes.tabs);
    for (size_t i = 0; i < command->data_size; i++)
        epson->modes.tabs[i] = command->data[i] * cell;
}

void run_position(struct epson *epson, const struct epson_command *command)
{
    unsigned units = epson_word(command->operands);
    long x = dots_along(epson, units);

    if (command->id == EPSON_MOVE)
        x = (long)epson->line.x +
            (units > INT16_MAX ? -(long)dots_along(epson, UINT16_MAX + 1 - units) : x);
    if (x >= 0 && x <= (long)print_area(epson).width)
        epson->line.x = x;
}

/* An Epson ignores these in mid-line, and tills rely on that. */
void run_area(struct epson *epson, const struct epson_command *command)
{
    struct area *area = &epson->modes.area;
    const uint8_t *operands = command->operands;

    if (!text_line_is_empty(&epson->line) && !epson->page.open)
        return;
    if (command->id == EPSON_LEFT_MARGIN)
        area->left = dots_across_paper(epson, epson_word(operands));
    else if (command->id == EPSON_PRINT_WIDTH)
        area->width = dots_across_paper(epson, epson_word(operands));
    else if (command->id == EPSON_UPSIDE_DOWN)
        area->upside_down = operands[0] & 1;
    else if (epson_selector(operands[0]) <= ESCPOS_RIGHT)
        area->alignment = epson_selector(operands[0]);
    else
        warn_out_of_range(epson, command);
}

void run_line_start(struct epson *epson, const struct epson_command *command)
{
    if (epson->page.open)
        return;
    if (epson_selector(command->operands[0]) != 0)
        end_line(epson);
    text_line_clear(&epson->line);
}

void run_spacing(struct epson *epson, const struct epson_command *command)
{
    struct modes *modes = &epson->modes;
    const uint8_t *operands = command->operands;

    if (command->id == EPSON_MOTION_UNITS) {
        modes->x_units = operands[0];
        modes->y_units = operands[1];
    } else if (command->id == EPSON_DEFAULT_SPACING) {
        modes->spacing = DEFAULT_SPACING;
    } else if (command->id == EPSON_LINE_SPACING) {
        modes->spacing = half_rows_down(epson, operands[0]);
    } else {
        modes->spacing =
            half_dots(epson, operands[0], command->id == EPSON_LINE_SPACING_60 ? 60 : 360);
    }
}

/* The zj-58 driver, for printers whose unit is a whole dot, sends the white in its pictures as
 * feeds. It alone follows each strip with a feed of nothing. */
static void feed_units(struct epson *epson, unsigned units)
{
    epson->feeds_in_dots |= units == 0 && epson->previous == EPSON_RASTER_IMAGE;
    print_line(epson, epson->feeds_in_dots && !epson->modes.y_units && !on_form(epson)
                          ? 2 * units
                          : half_rows_down(epson, units));
}

static void feed_lines(struct epson *epson, unsigned count)
{
    unsigned spacing = line_spacing(epson);

    print_line(epson, count ? spacing : 0);
    if (count > 1)
        print_line(epson, MIN((count - 1) * spacing, MAX_FEED_INCHES * 2 * paper_dpi(epson)));
}

/* Only a form can go back. On the receipt the line is printed, and the next comes below it. */
static void feed_back(struct epson *epson, unsigned half_rows)
{
    print_line(epson, 0);
    if (!epson->page.open)
        writer_feed(&epson->writer, -(long)half_rows / 2);
}

void run_feed(struct epson *epson, const struct epson_command *command)
{
    unsigned count = command->operand_count ? command->operands[0] : 1;

    if (command->id == EPSON_FEED)
        feed_units(epson, count);
    else if (command->id == EPSON_REVERSE_FEED)
        feed_back(epson, half_rows_down(epson, count));
    else if (command->id == EPSON_REVERSE_LINES)
        feed_back(epson, count * line_spacing(epson));
    else
        feed_lines(epson, count);
}

#include "virtual/line.h"

#include <stddef.h>
#include <string.h>
#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/report.h"
#include "virtual/surface.h"
#include "virtual/track.h"

struct box line_place(struct printer *printer, struct cell size, unsigned descent)
{
    struct line *line = &printer->line;
    unsigned left = line->x;
    unsigned ascent = size.height - descent;

    line->x = MIN(left + size.width, MAX_LINE_DOTS);
    line->extent = MAX(line->extent, line->x);
    line->ascent = MAX(line->ascent, ascent);
    line->descent = MAX(line->descent, descent);
    return (struct box){left, LINE_BASELINE - ascent, line->x - left, size.height};
}

static unsigned line_height(const struct line *line)
{
    return line->ascent + line->descent;
}

static void line_clear(struct line *line)
{
    for (unsigned y = 0; y < line_height(line); y++)
        memset(line->dots[LINE_BASELINE - line->ascent + y], 0, line->extent);
    memset(line, 0, offsetof(struct line, text));
}

void line_discard(struct printer *printer)
{
    if (printer->line.extent)
        report(printer, "discard", NULL, "an unprinted line is thrown away");
    line_clear(&printer->line);
}

static const char mid_line[] =
    "allowed only at the start of a line, and one is waiting to be printed";

bool line_check_empty(struct printer *printer)
{
    if (printer->line.extent)
        violation(printer, mid_line);
    return !printer->line.extent;
}

bool line_allows_setting(struct printer *printer)
{
    if (!printer->line.extent || printer->status.page_mode)
        return true;
    warning(printer, mid_line);
    return false;
}

static void add_text(struct printer *printer, unsigned start, long top, bool inverted)
{
    static const unsigned degrees[] = {[CLOCKWISE] = 90, [COUNTERCLOCKWISE] = 270};
    struct line *line = &printer->line;
    struct box box = {start + line->text_start, top,
                      line->text_end - MIN(line->text_start, line->text_end), line_height(line)};

    if (inverted)
        box.x = (long)track_of(printer)->bitmap.width - box.x - (long)box.width;
    surface_add_text(
        printer, (struct text_line){line->text, box,
                                    (degrees[line->first_style.rotation] + 180 * inverted) % 360,
                                    line->wrapped, inverted});
}

static void put_down(struct printer *printer)
{
    const struct line *line = &printer->line;
    const struct style *style = &printer->modes.style;
    bool inverted =
        style->upside_down && style->rotation != COUNTERCLOCKWISE && !printer->status.page_mode;
    unsigned start = aligned_start(printer, MAX(line->extent, line->x));
    unsigned right = track_of(printer)->bitmap.width - 1;
    unsigned height = line_height(line);
    long top = surface_top(printer, line->ascent);

    for (unsigned y = 0; y < height; y++) {
        const uint8_t *dots = line->dots[LINE_BASELINE - line->ascent + y];

        for (unsigned x = 0; x < line->extent; x++)
            if (dots[x] && inverted)
                surface_mark(printer, right - start - x, height - 1 - y, dots[x]);
            else if (dots[x])
                surface_mark(printer, start + x, top + y, dots[x]);
    }
    if (line->text_size)
        add_text(printer, start, top, inverted);
}

/* A TPG line is never lower than the font, even if it is empty or holds only an image. */
static unsigned line_half_rows(struct printer *printer)
{
    unsigned font_rows = is_tpg(printer) ? font_cell(printer, ESCPOS_PITCH_STANDARD).height : 0;

    return MAX(line_height(&printer->line), font_rows) * half_rows_per_dot(printer);
}

void line_print(struct printer *printer, unsigned half_rows)
{
    if (printer->line.extent && surface_has_room(printer, line_height(&printer->line))) {
        put_down(printer);
        if (on_receipt(printer) && !printer->status.page_mode)
            half_rows = MAX(half_rows, line_half_rows(printer));
    }
    line_clear(&printer->line);
    surface_advance(printer, half_rows);
}

void line_put_on_page(struct printer *printer)
{
    unsigned x = printer->line.x;

    line_print(printer, 0);
    printer->line.x = x;
}

static unsigned line_pitch(struct printer *printer)
{
    const struct spacing *spacing = spacing_of(printer);

    return MAX(spacing->line, line_half_rows(printer) + 2 * spacing->extra_rows);
}

void line_feed(struct printer *printer, unsigned lines)
{
    line_print(printer, lines ? line_pitch(printer) : 0);
    if (lines > 1)
        surface_advance(printer, (lines - 1) * line_pitch(printer));
}

static void end_line(struct printer *printer, enum escpos_command_id id)
{
    bool ended = is_tpg(printer)
                     ? id == ESCPOS_CMD_LINE_FEED && printer->previous == ESCPOS_CMD_CARRIAGE_RETURN
                     : id == ESCPOS_CMD_CARRIAGE_RETURN;

    if (!ended)
        line_feed(printer, 1);
}

void run_feed(struct printer *printer, const struct escpos_command *command)
{
    if (command->operand_count == 0) {
        end_line(printer, command->id);
        return;
    }

    unsigned count = command->operands[0];

    if (command->id == ESCPOS_CMD_PRINT_AND_FEED)
        line_print(printer, vertical_half_rows(printer, count));
    else if (command->id == ESCPOS_CMD_PRINT_AND_FEED_LINES)
        line_feed(printer, count == 0 && is_tpg(printer) && on_receipt(printer) ? 1 : count);
    else if (!on_receipt(printer) || line_check_empty(printer))
        surface_advance(printer,
                        count * (command->id == ESCPOS_CMD_FEED_ROWS ? 2 : line_pitch(printer)));
}

void run_reverse_feed(struct printer *printer, const struct escpos_command *command)
{
    unsigned half_rows = command->operands[0];

    if (on_receipt(printer)) {
        warning(printer, "the receipt station cannot do this");
        return;
    }
    line_print(printer, 0);
    if (command->id == ESCPOS_CMD_REVERSE_ROWS)
        half_rows *= 2;
    else if (command->id == ESCPOS_CMD_REVERSE_LINES)
        half_rows *= line_pitch(printer);
    if (half_rows > printer->form.half_rows)
        violation(printer, "this backs the form out past its first line");
    printer->form.half_rows -= MIN(half_rows, printer->form.half_rows);
}

void run_line_start(struct printer *printer, const struct escpos_command *command)
{
    if (choice_of(command) && printer->line.extent)
        line_feed(printer, 1);
    line_discard(printer);
}

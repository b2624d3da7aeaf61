#include "virtual/line.h"

#include <stddef.h>
#include <string.h>
#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/report.h"
#include "virtual/track.h"

unsigned line_place(struct printer *printer, unsigned width, unsigned height)
{
    struct line *line = &printer->line;
    unsigned left = line->x;

    line->x = MIN(left + width, MAX_LINE_DOTS);
    line->extent = MAX(line->extent, line->x);
    line->height = MAX(line->height, height);
    return left;
}

static void line_clear(struct line *line)
{
    if (line->height)
        memset(line->dots[MAX_LINE_ROWS - line->height], 0, line->height * sizeof *line->dots);
    memset(line, 0, offsetof(struct line, text));
}

void line_discard(struct printer *printer)
{
    if (printer->line.extent)
        report(printer, "discard", NULL, "an unprinted line is thrown away");
    line_clear(&printer->line);
}

bool line_check_empty(struct printer *printer)
{
    if (printer->line.extent)
        violation(printer, "allowed only at the start of a line, and one is waiting to be printed");
    return !printer->line.extent;
}

static void report_text(struct printer *printer, unsigned start, bool inverted)
{
    const struct line *line = &printer->line;
    unsigned width = line->text_end - MIN(line->text_start, line->text_end);
    long x = start + line->text_start;

    if (inverted)
        x = (long)track_of(printer)->bitmap.width - x - (long)width;
    report_quietly(printer, "text",
                   FIELDS(TEXT("text", line->text),
                          TEXT("station", station_name(printer->status.station)),
                          NUMBER("row", head_row(printer)), NUMBER("x", x), NUMBER("width", width),
                          NUMBER("height", line->height), NUMBER("wrapped", line->wrapped),
                          NUMBER("upside_down", inverted)));
}

static void put_on_paper(struct printer *printer)
{
    const struct line *line = &printer->line;
    const struct style *style = &printer->modes.style;
    struct bitmap *bitmap = &track_of(printer)->bitmap;
    bool inverted = style->upside_down && style->rotation != COUNTERCLOCKWISE;
    unsigned start = aligned_start(printer, MAX(line->extent, line->x));
    unsigned top = head_row(printer);

    for (unsigned y = 0; y < line->height; y++) {
        const uint8_t *dots = line->dots[MAX_LINE_ROWS - line->height + y];

        for (unsigned x = 0; x < line->extent; x++)
            if (dots[x] && inverted)
                bitmap_mark(bitmap, bitmap->width - 1 - start - x, top + line->height - 1 - y,
                            dots[x]);
            else if (dots[x])
                bitmap_mark(bitmap, start + x, top + y, dots[x]);
    }
    if (line->text_size)
        report_text(printer, start, inverted);
}

/* A TPG line is never lower than the font, even if it is empty or holds only an image. */
static unsigned line_rows(struct printer *printer)
{
    unsigned font_rows = is_tpg(printer) ? font_cell(printer, ESCPOS_PITCH_STANDARD).height : 0;

    return MAX(printer->line.height, font_rows);
}

void line_print(struct printer *printer, unsigned half_rows)
{
    if (printer->line.extent && paper_has_room(printer, printer->line.height)) {
        put_on_paper(printer);
        if (on_receipt(printer))
            half_rows = MAX(half_rows, 2 * line_rows(printer));
    }
    line_clear(&printer->line);
    paper_advance(printer, half_rows);
}

static unsigned line_pitch(struct printer *printer)
{
    const struct layout *layout = layout_of(printer);

    return MAX(layout->line_spacing, 2 * (line_rows(printer) + layout->extra_rows));
}

void line_feed(struct printer *printer, unsigned lines)
{
    line_print(printer, lines ? line_pitch(printer) : 0);
    if (lines > 1)
        paper_advance(printer, (lines - 1) * line_pitch(printer));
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
        paper_advance(printer,
                      count * (command->id == ESCPOS_CMD_FEED_ROWS ? 2 : line_pitch(printer)));
}

void run_reverse_feed(struct printer *printer, const struct escpos_command *command)
{
    unsigned half_rows = command->operands[0];

    line_print(printer, 0);
    if (command->id == ESCPOS_CMD_REVERSE_ROWS)
        half_rows *= 2;
    else if (command->id == ESCPOS_CMD_REVERSE_LINES)
        half_rows *= line_pitch(printer);
    if (half_rows > printer->form.half_rows)
        violation(printer, "this backs the form out past its first line");
    printer->form.half_rows -= MIN(half_rows, printer->form.half_rows);
}

void line_abandon(struct printer *printer)
{
    line_discard(printer);
    paper_select(printer, ESCPOS_RECEIPT);
}

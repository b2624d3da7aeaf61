#include "virtual/surface.h"

#include <string.h>
#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/report.h"
#include "virtual/track.h"

enum { MAX_PAGE_LINES = 4096 };

long surface_top(const struct printer *printer, unsigned ascent)
{
    return printer->status.page_mode && printer->page.at_baseline ? -(long)ascent : 0;
}

bool surface_has_room(struct printer *printer, unsigned rows)
{
    return printer->status.page_mode ||
           paper_has_room(printer, howmany(rows * half_rows_per_dot(printer), 2));
}

/* A box that is given along and across the page's lines, as it lies on the page. */
static struct box place_on_page(const struct printer *printer, struct box box)
{
    struct box area = page_area(printer);
    long across = box.y + printer->page.half_rows / half_rows_per_dot(printer);
    long right = area.x + area.width;
    long bottom = area.y + area.height;

    switch (printer->modes.page_direction) {
    case 1:
        return (struct box){area.x + across, bottom - box.x - box.width, box.height, box.width};
    case 2:
        return (struct box){right - box.x - box.width, bottom - across - box.height, box.width,
                            box.height};
    case 3:
        return (struct box){right - across - box.height, area.y + box.x, box.height, box.width};
    default:
        return (struct box){area.x + box.x, area.y + across, box.width, box.height};
    }
}

static void mark_page(struct printer *printer, unsigned x, long y, enum ink ink)
{
    struct box dot = place_on_page(printer, (struct box){x, y, 1, 1});

    if (box_holds(page_area(printer), dot.x, dot.y)) {
        bitmap_mark(&printer->page.bitmap, dot.x, dot.y, ink);
        printer->page.printed = false;
    } else if (!printer->page.clipped) {
        warning(printer, "print falls outside the page's area");
        printer->page.clipped = true;
    }
}

void surface_mark(struct printer *printer, unsigned x, long y, enum ink ink)
{
    if (printer->status.page_mode) {
        mark_page(printer, x, y, ink);
    } else if (on_receipt(printer)) {
        bitmap_mark(&printer->receipt.bitmap, x, printer->receipt.half_rows / 2 + y, ink);
    } else {
        for (unsigned half = 0; half < half_rows_per_dot(printer); half++)
            paper_mark(printer, x, y * half_rows_per_dot(printer) + half, ink);
    }
}

void surface_advance(struct printer *printer, unsigned half_rows)
{
    if (printer->status.page_mode)
        printer->page.half_rows = MIN(printer->page.half_rows + half_rows, 4 * MAX_LINE_DOTS);
    else
        paper_advance(printer, half_rows);
}

static void keep_in_journal(struct printer *printer, const char *text)
{
    struct printer_status *status = &printer->status;
    unsigned stations =
        printer->journal_stations ? printer->journal_stations : 1U << ESCPOS_RECEIPT;

    if (!status->journal_on || !(stations & 1U << status->station))
        return;
    if (printer->journal->len + strlen(text) >= VIRTUAL_JOURNAL_SIZE)
        status->journal_full = true;
    else
        g_string_append_printf(printer->journal, "%s\n", text);
    status->journal_used = printer->journal->len;
}

void paper_add_text(struct printer *printer, const struct text_line *line)
{
    report_quietly(
        printer, "text",
        FIELDS(TEXT("text", line->text), TEXT("station", station_name(printer->status.station)),
               NUMBER("row", head_row(printer) + line->box.y), NUMBER("x", line->box.x),
               NUMBER("width", line->box.width), NUMBER("height", line->box.height),
               NUMBER("wrapped", line->wrapped), NUMBER("upside_down", line->upside_down),
               NUMBER("degrees", line->degrees)));
    if (on_receipt(printer))
        printer->status.receipt_lines++;
    else
        printer->status.slip_characters += g_utf8_strlen(line->text, -1);
    keep_in_journal(printer, line->text);
}

void surface_add_text(struct printer *printer, struct text_line line)
{
    if (!printer->status.page_mode) {
        line.box.height = howmany(line.box.height * half_rows_per_dot(printer), 2);
        paper_add_text(printer, &line);
        return;
    }
    line.box = place_on_page(printer, line.box);
    line.degrees = (4 - printer->modes.page_direction) % 4 * 90;
    if (printer->page.lines->len < MAX_PAGE_LINES) {
        line.text = g_strdup(line.text);
        g_array_append_val(printer->page.lines, line);
    }
}

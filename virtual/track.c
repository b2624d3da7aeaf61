#include "virtual/track.h"

#include <limits.h>
#include <sys/param.h>

#include "virtual/report.h"

unsigned head_row(struct printer *printer)
{
    return track_of(printer)->half_rows / 2;
}

bool paper_has_room(struct printer *printer, unsigned rows)
{
    struct track *track = track_of(printer);

    if (!on_receipt(printer))
        printer->status.form_in = true;
    if (!track->too_long && head_row(printer) + rows > printer->setup.max_rows) {
        violation(printer, "the paper is longer than the limit of %u rows",
                  printer->setup.max_rows);
        track->too_long = true;
    }
    return !track->too_long;
}

/* Where the last printable line of a slip ends, in half rows. */
static unsigned form_foot(const struct printer *printer)
{
    unsigned rows = printer->setup.form_rows;

    if (printer->status.station != ESCPOS_SLIP || rows == 0)
        return UINT_MAX;
    return 2 * (rows - MIN(rows, printer->setup.model.slip.bottom_margin_rows));
}

static void leave_rollers(struct printer *printer, const char *how)
{
    if (!printer->form.past_rollers)
        violation(printer, "%s past the last printable line takes the form out of the rollers",
                  how);
    printer->form.past_rollers = true;
}

void paper_advance(struct printer *printer, unsigned half_rows)
{
    struct track *track = track_of(printer);

    if (!paper_has_room(printer, half_rows / 2))
        return;
    track->half_rows += half_rows;
    printer->status.rows_passed += half_rows / 2;
    /* A page may end where the last line does, but no line can begin there. */
    if (half_rows && track->half_rows - printer->status.page_mode >= form_foot(printer))
        leave_rollers(printer, "a feed");
}

void paper_mark(struct printer *printer, unsigned x, unsigned half_row, enum ink ink)
{
    struct track *track = track_of(printer);
    unsigned y = 2 * head_row(printer) + half_row;

    if (y >= form_foot(printer))
        leave_rollers(printer, "printing");
    track->last_print = track->half_rows;
    bitmap_mark(&track->bitmap, x, on_receipt(printer) ? y / 2 : y, ink);
}

static void hand_over(struct printer *printer, struct track *track, unsigned rows, bool separated)
{
    struct bitmap bitmap = track->bitmap;

    bitmap.rows = MAX(rows, bitmap.inked_rows);
    bitmap.separated = separated;
    bitmap.side = track == &printer->form ? printer->status.form_side : 0;
    *track = (struct track){.bitmap = {.width = bitmap.width, .station = bitmap.station}};
    printer->observer.piece(printer->observer.context, &bitmap);
}

static void report_form(struct printer *printer, const char *kind, const char *message)
{
    const struct track *form = &printer->form;
    unsigned fed = form->half_rows - MIN(form->last_print, form->half_rows);

    report(printer, kind, FIELDS(NUMBER("rows_after_print", fed / 2)), "%s", message);
}

void give_back_form(struct printer *printer, bool ejected)
{
    struct track *form = &printer->form;

    if (!printer->status.form_in)
        return;
    if (ejected)
        report_form(printer, "eject", "eject the form");
    if (ejected || form->half_rows || form->bitmap.inked_rows)
        hand_over(printer, form, form->half_rows, ejected);
    printer->status.form_in = false;
    printer->status.form_side = 0;
}

void flip_form(struct printer *printer)
{
    report_form(printer, "flip", "flip the cheque");
    hand_over(printer, &printer->form, printer->form.half_rows, false);
    printer->status.form_in = true;
    printer->status.form_side ^= 1;
}

void paper_tear_off(struct printer *printer)
{
    if (printer->receipt.half_rows)
        hand_over(printer, &printer->receipt, printer->receipt.half_rows / 2, false);
    give_back_form(printer, false);
}

void paper_select(struct printer *printer, enum escpos_station station)
{
    if (station == printer->status.station)
        return;
    give_back_form(printer, printer->form.paged);
    printer->status.station = station;
    printer->status.form_in = station != ESCPOS_RECEIPT;
    printer->form.bitmap.station = station;
}

void paper_cut(struct printer *printer, unsigned rows)
{
    report(printer, "cut", NULL, "cut");
    printer->status.cuts++;
    hand_over(printer, &printer->receipt, rows, true);
}

enum ink available_ink(const struct printer *printer, enum ink ink)
{
    bool has_color = on_receipt(printer) && printer->status.paper != PAPER_MONO;

    return ink == INK_COLOR && !has_color ? INK_BLACK : ink;
}

enum ink current_ink(const struct printer *printer)
{
    return available_ink(printer, printer->modes.style.color ? INK_COLOR : INK_BLACK);
}

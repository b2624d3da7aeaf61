#include "virtual/track.h"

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

void paper_advance(struct printer *printer, unsigned half_rows)
{
    if (!paper_has_room(printer, half_rows / 2))
        return;
    track_of(printer)->half_rows += half_rows;
    printer->status.rows_passed += half_rows / 2;
}

static void hand_over(struct printer *printer, struct track *track, unsigned rows, bool separated)
{
    struct bitmap bitmap = track->bitmap;

    bitmap.rows = MAX(rows, bitmap.inked_rows);
    bitmap.separated = separated;
    *track = (struct track){.bitmap = {.width = bitmap.width, .station = bitmap.station}};
    printer->observer.piece(printer->observer.context, &bitmap);
}

void give_back_form(struct printer *printer, bool ejected)
{
    if (!printer->status.form_in)
        return;
    if (ejected)
        report(printer, "eject", NULL, "eject the form");
    if (ejected || printer->form.half_rows || printer->form.bitmap.inked_rows)
        hand_over(printer, &printer->form, printer->form.half_rows / 2, ejected);
    printer->status.form_in = false;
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
    give_back_form(printer, false);
    printer->status.station = station;
    printer->status.form_in = station != ESCPOS_RECEIPT;
    printer->form.bitmap.station = station;
}

void paper_cut(struct printer *printer, unsigned rows)
{
    report(printer, "cut", NULL, "cut");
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

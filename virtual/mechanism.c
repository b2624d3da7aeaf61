#include "virtual/mechanism.h"

#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/report.h"
#include "virtual/track.h"

void paper_stamp(struct printer *printer, const struct bitmap *picture, unsigned x_scale,
                 unsigned y_scale)
{
    struct bitmap *bitmap = &track_of(printer)->bitmap;
    unsigned width = MIN(picture->width * x_scale, area_width(printer));
    unsigned start = aligned_start(printer, width);
    unsigned top = head_row(printer);

    if (!paper_has_room(printer, picture->rows * y_scale))
        return;
    for (unsigned y = 0; y < picture->inked_rows * y_scale; y++)
        for (unsigned x = 0; x < width; x++)
            bitmap_mark(bitmap, start + x, top + y,
                        available_ink(printer, bitmap_ink(picture, x / x_scale, y / y_scale)));
    line_print(printer, 2 * picture->rows * y_scale);
}

static void cut_where_it_stands(struct printer *printer)
{
    long knife = (long)head_row(printer) - VIRTUAL_KNIFE_ROWS;
    long inked = printer->receipt.bitmap.inked_rows;

    if (inked && inked > knife)
        violation(printer, "cut through print: the paper needs %ld more rows of feed",
                  inked - knife);
    paper_cut(printer, MAX(knife, 0));
}

void run_cut(struct printer *printer, const struct escpos_command *command)
{
    enum { FEED_AND_FULL = 65, FEED_AND_PARTIAL = 66 };
    uint8_t mode = command->operand_count ? command->operands[0] : 0;
    bool feeds = mode == FEED_AND_FULL || mode == FEED_AND_PARTIAL;

    if (!feeds && mode > 1 && mode != '0' && mode != '1') {
        violation(printer, "bad operand: there is no cut %u", mode);
        return;
    }
    /* Only the short forms are said to print a waiting line first. */
    if (command->id == ESCPOS_CMD_CUT)
        line_check_empty(printer);
    if (printer->line.extent)
        line_feed(printer, 1);
    if (!feeds) {
        cut_where_it_stands(printer);
        return;
    }
    paper_advance(printer, vertical_half_rows(printer, command->operands[1]));
    printer->status.rows_passed += VIRTUAL_KNIFE_ROWS;
    paper_cut(printer, head_row(printer));
}

static bool find_station(struct printer *printer, const struct escpos_command *command,
                         enum escpos_station *station)
{
    enum { LAST_RECEIPT = 3, SLIP = 4, VALIDATION = 8 };
    const struct escpos_model *model = &printer->setup.model;
    uint8_t number = command->id == ESCPOS_CMD_SELECT_SLIP ? SLIP : LAST_RECEIPT;

    if (command->operand_count)
        number = command->operands[0];
    if (number >= 1 && number <= LAST_RECEIPT) {
        *station = ESCPOS_RECEIPT;
    } else if (number == SLIP && escpos_has(model, ESCPOS_HAS_SLIP)) {
        *station = ESCPOS_SLIP;
    } else if (number == VALIDATION && escpos_has(model, ESCPOS_HAS_VALIDATION)) {
        *station = ESCPOS_VALIDATION;
    } else {
        violation(printer, "bad operand: the %s has no station %u", model->product, number);
        return false;
    }
    return true;
}

void run_station(struct printer *printer, const struct escpos_command *command)
{
    enum escpos_station station;

    if (!find_station(printer, command, &station))
        return;
    if (command->id == ESCPOS_CMD_SPACING_STATION) {
        printer->modes.spacing_is_for_impact = station != ESCPOS_RECEIPT;
    } else if (station != printer->status.station) {
        line_check_empty(printer);
        line_discard(printer);
        paper_select(printer, station);
    }
}

void run_form(struct printer *printer, const struct escpos_command *command)
{
    if (on_receipt(printer))
        return;
    if (printer->line.extent)
        line_print(printer, 0);
    give_back_form(printer, true);
    if (command->id == ESCPOS_CMD_RELEASE_FORM)
        paper_select(printer, ESCPOS_RECEIPT);
}

void run_drawer(struct printer *printer, const struct escpos_command *command)
{
    bool realtime = command->id == ESCPOS_CMD_REALTIME_DRAWER;
    unsigned number = choice_of(command) + 1;
    unsigned on_ms = command->operands[1] * (realtime ? 100 : 2);
    unsigned off_ms = realtime ? on_ms : command->operands[2] * 2U;

    report(printer, "drawer",
           FIELDS(NUMBER("number", number), NUMBER("on_ms", on_ms), NUMBER("off_ms", off_ms)),
           "open drawer %u (on %u ms, off %u ms)", number, on_ms, off_ms);
}

void run_beep(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    report(printer, "beep", NULL, "beep");
}

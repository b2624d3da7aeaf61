#include "virtual/mechanism.h"

#include <sys/param.h>

#include "virtual/geometry.h"
#include "virtual/line.h"
#include "virtual/page.h"
#include "virtual/report.h"
#include "virtual/track.h"

static void cut_where_it_stands(struct printer *printer)
{
    long knife = (long)head_row(printer) - (long)printer->setup.head.knife_rows;
    long inked = printer->receipt.bitmap.inked_rows;

    if (inked && inked > knife)
        violation(printer, "cut through print: the paper needs %ld more rows of feed",
                  inked - knife);
    paper_cut(printer, MAX(knife, 0));
}

/* Epson's later kinds differ in how the paper gets to the knife, not in where it is cut. */
static bool is_feeding_cut(const struct printer *printer, uint8_t kind)
{
    return kind == 65 || kind == 66 ||
           (!is_tpg(printer) && (kind == 97 || kind == 98 || kind == 103 || kind == 104));
}

void run_cut(struct printer *printer, const struct escpos_command *command)
{
    uint8_t kind = command->operand_count ? command->operands[0] : 0;
    bool feeds = is_feeding_cut(printer, kind);

    if (!feeds && kind > 1 && kind != '0' && kind != '1') {
        violation(printer, "bad operand: there is no cut %u", kind);
        return;
    }
    /* Only the short forms are said to print a waiting line first. */
    if (command->id == ESCPOS_CMD_CUT && !line_check_empty(printer) && !is_tpg(printer))
        return;
    if (printer->line.extent)
        line_feed(printer, 1);
    if (!feeds) {
        cut_where_it_stands(printer);
        return;
    }
    paper_advance(printer, vertical_half_rows(printer, command->operands[1]));
    printer->status.rows_passed += printer->setup.head.knife_rows;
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
        if (printer->status.page_mode)
            violation(printer, "a page cannot change its station");
        page_leave(printer);
        line_check_empty(printer);
        line_discard(printer);
        paper_select(printer, station);
    }
}

void run_form(struct printer *printer, const struct escpos_command *command)
{
    if (printer->status.page_mode) {
        page_print(printer);
        page_leave(printer);
    } else if (!on_receipt(printer)) {
        if (printer->line.extent)
            line_print(printer, 0);
        give_back_form(printer, true);
        if (command->id == ESCPOS_CMD_RELEASE_FORM)
            paper_select(printer, ESCPOS_RECEIPT);
    }
}

void run_read_cheque(struct printer *printer, const struct escpos_command *command)
{
    printer->status.cheque_reads++;
    if (on_receipt(printer))
        return;
    printer->status.form_in = true;
    if (command->id == ESCPOS_CMD_READ_MICR &&
        escpos_has(&printer->setup.model, ESCPOS_HAS_MICR_EJECT))
        give_back_form(printer, true);
}

void run_flip(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    if (!line_check_empty(printer))
        line_discard(printer);
    paper_select(printer, ESCPOS_SLIP);
    flip_form(printer);
}

void run_drawer(struct printer *printer, const struct escpos_command *command)
{
    bool realtime = command->id == ESCPOS_CMD_REALTIME_DRAWER;
    unsigned number = choice_of(command) + 1;
    unsigned on_ms = command->operands[1] * (realtime ? 100 : 2);
    unsigned off_ms = realtime ? on_ms : command->operands[2] * 2U;

    if (realtime && !check_range(printer, "t", command->operands[1], 1, 8))
        return;
    report(printer, "drawer",
           FIELDS(NUMBER("number", number), NUMBER("on_ms", on_ms), NUMBER("off_ms", off_ms)),
           "open drawer %u (on %u ms, off %u ms)", number, on_ms, off_ms);
}

void run_beep(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    report(printer, "beep", NULL, "beep");
}

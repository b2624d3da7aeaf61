#include "filter/raw/mechanism.h"

#include "escpos/command.h"
#include "escpos/epson_equivalents.h"
#include "escpos/stream.h"
#include "filter/raw/layout.h"
#include "filter/raw/page_mode.h"
#include "filter/raw/print.h"

enum {
    EPSON_KNIFE_ROWS = 120,
    PULSE_UNIT_MS = 2,
    REALTIME_PULSE_UNIT_MS = 100,
};

/* The bits of ESC c 0. */
enum { STATION_ROLLS = 3, STATION_SLIP = 4, STATION_VALIDATION = 8 };

/* A cut in place falls where an Epson's knife would stand. The kinds with a second operand cut
 * that far below the print. */
void run_cut(struct epson *epson, const struct epson_command *command)
{
    static const uint8_t feeding_kinds[] = {65, 66, 97, 98, 103, 104};
    bool feeds = command->operand_count == 2;

    if (feeds ? !memchr(feeding_kinds, command->operands[0], sizeof feeding_kinds)
              : command->operand_count && epson_selector(command->operands[0]) > 1) {
        warn_out_of_range(epson, command);
        return;
    }
    end_page(epson);
    end_line(epson);
    epson->line.x = 0;
    if (feeds && !on_form(epson))
        print_line(epson, half_rows_down(epson, command->operands[1]));
    writer_cut(&epson->writer, feeds ? 0 : EPSON_KNIFE_ROWS);
}

void run_drawer(struct epson *epson, const struct epson_command *command)
{
    const uint8_t *operands = command->operands;
    bool is_realtime = command->id == EPSON_REALTIME_DRAWER;
    unsigned on_ms = operands[1] * (is_realtime ? REALTIME_PULSE_UNIT_MS : PULSE_UNIT_MS);
    unsigned off_ms = is_realtime ? on_ms : operands[2] * PULSE_UNIT_MS;

    if (epson_selector(operands[0]) > 1)
        warn_out_of_range(epson, command);
    else if (epson->is_first_copy)
        escpos_pulse(writer_signal(&epson->writer), epson_selector(operands[0]) + 1, on_ms, off_ms);
}

/* The named models have one sound, so every pattern becomes that. A generic one gets the job's
 * own command. */
void run_beep(struct epson *epson, const struct epson_command *command)
{
    const struct escpos_model *model = epson->settings->model;
    bool is_silent = command->id == EPSON_BEEP_PATTERN
                         ? command->data_size < 2 || epson_selector(command->data[1]) == 0
                         : command->id == EPSON_BEEP && command->operands[0] == 0;

    if (is_silent || !epson->is_first_copy)
        return;
    if (escpos_has(model, ESCPOS_HAS_BEEPER))
        escpos_beep(writer_signal(&epson->writer));
    else if (escpos_find_realtime(model, command->bytes, command->length) == command->length)
        escpos_append(writer_signal(&epson->writer), command->bytes, command->length);
}

static void select_station(struct epson *epson, enum escpos_station station)
{
    if (station == epson->writer.station)
        return;
    end_page(epson);
    end_line(epson);
    epson->line.x = 0;
    writer_select(&epson->writer, station);
}

void run_station(struct epson *epson, const struct epson_command *command)
{
    const struct escpos_model *model = epson->settings->model;
    unsigned bits = command->operands[0];

    if (bits >= 1 && bits <= STATION_ROLLS)
        select_station(epson, ESCPOS_RECEIPT);
    else if (bits != STATION_SLIP && bits != STATION_VALIDATION)
        warn_out_of_range(epson, command);
    else if (bits == STATION_VALIDATION && escpos_has(model, ESCPOS_HAS_VALIDATION))
        select_station(epson, ESCPOS_VALIDATION);
    else if (escpos_has(model, ESCPOS_HAS_SLIP))
        select_station(epson, ESCPOS_SLIP);
    else
        warn(epson, "the %s has no slip, so the receipt is used", model->product);
}

/* After it ejects a form, an Epson goes back to the receipt. */
void run_form_feed(struct epson *epson, const struct epson_command *command)
{
    if (epson->page.open && command->id == EPSON_FORM_FEED)
        end_page(epson);
    else
        select_station(epson, ESCPOS_RECEIPT);
}

#include "virtual/printer.h"

#include <stdlib.h>
#include <string.h>

#include "virtual/line.h"
#include "virtual/modes.h"
#include "virtual/report.h"
#include "virtual/rules.h"
#include "virtual/startup.h"
#include "virtual/state.h"
#include "virtual/track.h"

struct printer *printer_new(const struct printer_setup *setup,
                            const struct printer_observer *observer)
{
    struct printer *printer = must_realloc(NULL, sizeof *printer);

    memset(printer, 0, sizeof *printer);
    printer->setup = *setup;
    printer->observer = *observer;
    printer->status.paper = setup->paper;
    printer->modes = startup_modes(setup);
    printer->receipt.bitmap.width = setup->head.dots;
    printer->form.bitmap.width = setup->model.slip.dots;
    printer->glyphs = glyphs_new();
    return printer;
}

void printer_free(struct printer *printer)
{
    bitmap_clear(&printer->receipt.bitmap);
    bitmap_clear(&printer->form.bitmap);
    bitmap_clear(&printer->graphics);
    for (size_t i = 0; i < LOGO_SLOTS; i++)
        bitmap_clear(&printer->logos[i]);
    glyphs_free(printer->glyphs);
    free(printer);
}

/* The printer looks for these as bytes arrive, with no regard to where commands begin. */
static void check_realtime(struct printer *printer, const struct escpos_command *command)
{
    const uint8_t *bytes = command->bytes + command->code_length;
    size_t size = command->length - command->code_length;
    size_t at = escpos_find_realtime(&printer->setup.model, bytes, size);

    if (at == size || printer->status.realtime_off)
        return;
    printer->offset += command->code_length + at;
    violation(printer, "real-time sequence %02X %02X inside its %s", bytes[at], bytes[at + 1],
              at < command->operand_count ? "operands" : "data");
    printer->offset -= command->code_length + at;
}

static void run_parsed(struct printer *printer, const struct escpos_command *command)
{
    check_realtime(printer, command);
    if (command->classes & ESCPOS_CLASS_NONVOLATILE)
        report(printer, "nonvolatile", FIELDS(TEXT("name", command->name)),
               "write to non-volatile memory: %s", command->name);
    apply_rule(printer, command);
}

void printer_run(struct printer *printer, enum escpos_parse_result result,
                 const struct escpos_command *command, uint64_t offset)
{
    printer->command = command;
    printer->offset = offset;
    if (result == ESCPOS_PARSED)
        run_parsed(printer, command);
    else if (result == ESCPOS_NEED_MORE)
        violation(printer, "unfinished command: the bytes end inside it");
    else
        violation(printer, "unknown command on the %s", printer->setup.model.product);
    if (!(command->classes & ESCPOS_CLASS_REALTIME))
        printer->previous = command->id;
    printer->command = NULL;
}

const struct printer_status *printer_status(const struct printer *printer)
{
    return &printer->status;
}

void printer_abandon(struct printer *printer)
{
    line_abandon(printer);
}

void printer_tear_off(struct printer *printer)
{
    paper_tear_off(printer);
}

void printer_power_off(struct printer *printer)
{
    printer_tear_off(printer);
    run_reset(printer, NULL);
    printer->status.realtime_off = false;
}

void printer_finish(struct printer *printer, uint64_t size)
{
    printer->offset = size;
    if (printer->line.extent)
        violation(printer, "the job ends with a line that is never printed");
    printer_tear_off(printer);
    report_changed_modes(printer);
}

bool command_uses_color(const struct printer_setup *setup, const struct escpos_command *command)
{
    if (!escpos_has(&setup->model, ESCPOS_HAS_TWO_COLORS))
        return false;
    switch (command->id) {
    case ESCPOS_CMD_COLOR_ROW:
        return true;
    case ESCPOS_CMD_COLOR:
    case ESCPOS_CMD_STORE_ROW_LOGO:
        return command->operands[0] == INK_COLOR;
    case ESCPOS_CMD_REVERSE_COLOR:
        return command->operands[0] == INK_COLOR ||
               (command->operands[0] && command->operands[1] == INK_COLOR);
    case ESCPOS_CMD_STRIKE_THROUGH:
        return command->operands[0] && command->operands[1] == INK_COLOR;
    default:
        return false;
    }
}

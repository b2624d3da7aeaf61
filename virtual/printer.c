#include "virtual/printer.h"

#include <string.h>

#include "virtual/control.h"
#include "virtual/modes.h"
#include "virtual/page.h"
#include "virtual/report.h"
#include "virtual/rules.h"
#include "virtual/startup.h"
#include "virtual/store.h"
#include "virtual/track.h"

struct printer *printer_new(const struct printer_setup *setup,
                            const struct printer_observer *observer)
{
    struct printer *printer = g_new0(struct printer, 1);

    printer->setup = *setup;
    printer->observer = *observer;
    printer->status.paper = setup->paper;
    printer->modes = startup_modes(setup);
    printer->receipt.bitmap.width = setup->head.dots;
    printer->form.bitmap.width = setup->model.slip.dots;
    printer->logo_sectors = 1;
    printer->stored = store_new();
    printer->journal = g_string_new("");
    printer->glyphs = glyphs_new();
    page_init(&printer->page);
    return printer;
}

void printer_free(struct printer *printer)
{
    bitmap_clear(&printer->receipt.bitmap);
    bitmap_clear(&printer->form.bitmap);
    bitmap_clear(&printer->graphics);
    page_free(&printer->page);
    g_hash_table_destroy(printer->stored);
    g_string_free(printer->journal, true);
    glyphs_free(printer->glyphs);
    g_free(printer);
}

static bool writes_flash(const struct printer *printer, const struct escpos_command *command)
{
    bool goes_to_ram = printer->logos_to_ram && (command->classes & ESCPOS_CLASS_IMAGE);

    return (command->classes & ESCPOS_CLASS_NONVOLATILE) && !goes_to_ram;
}

static void run_parsed(struct printer *printer, const struct escpos_command *command)
{
    check_realtime(printer, command);
    if (command->classes & ESCPOS_CLASS_CLONE)
        warning(printer, "an Epson lacks this; it is carried out as its imitators do");
    if (writes_flash(printer, command))
        report(printer, "nonvolatile", FIELDS(TEXT("name", command->name)),
               "write to non-volatile memory: %s", command->name);
    apply_rule(printer, command);
}

static bool is_dropped(struct printer *printer, const struct escpos_command *command)
{
    if (!printer->status.deselected || command->id == ESCPOS_CMD_SELECT_DEVICE ||
        (command->classes & ESCPOS_CLASS_REALTIME))
        return false;
    if (!printer->dropping)
        report(printer, "discard", NULL, "the printer is not selected, and drops what it is sent");
    printer->dropping = true;
    return true;
}

/* Returns how many of the command's bytes it used. */
static size_t run_one(struct printer *printer, enum escpos_parse_result result,
                      const struct escpos_command *command, uint64_t offset)
{
    printer->offset = offset;
    printer->unread = 0;
    if (is_dropped(printer, command))
        return command->length;
    printer->command = command;
    if (command->id != ESCPOS_CMD_TEXT)
        printer->modes.kanji.lead = 0;
    if (result == ESCPOS_PARSED)
        run_parsed(printer, command);
    else if (result == ESCPOS_NEED_MORE)
        violation(printer, "unfinished command: the bytes end inside it");
    else
        violation(printer, "unknown command on the %s", printer->setup.model.product);
    if (!(command->classes & ESCPOS_CLASS_REALTIME))
        printer->previous = command->id;
    printer->command = NULL;
    return command->length - printer->unread;
}

/* For bytes that the printer reads a second time; all that they do is told at one offset. */
static void run_again(struct printer *printer, const uint8_t *bytes, size_t size, uint64_t offset)
{
    const struct printer_setup *setup = &printer->setup;

    for (size_t done = 0; done < size;) {
        struct escpos_command command;
        enum escpos_parse_result result =
            escpos_parse(&setup->model, &setup->head, bytes + done, size - done, &command);

        done += run_one(printer, result, &command, offset);
    }
}

static void tend_macro(struct printer *printer, const struct escpos_command *command,
                       uint64_t offset)
{
    struct macro *macro = &printer->macro;

    if (command->id == ESCPOS_CMD_DEFINE_MACRO) {
        macro->recording = !macro->recording;
        macro->size = macro->recording ? 0 : macro->size;
    } else if (command->id == ESCPOS_CMD_RUN_MACRO) {
        macro->size = macro->recording ? 0 : macro->size;
        macro->recording = false;
        for (unsigned turn = 0; turn < command->operands[0] && !printer->receipt.too_long; turn++)
            run_again(printer, macro->bytes, macro->size, offset);
    } else if (macro->recording && macro->size + command->length <= MAX_MACRO) {
        memcpy(macro->bytes + macro->size, command->bytes, command->length);
        macro->size += command->length;
    }
}

void printer_run(struct printer *printer, enum escpos_parse_result result,
                 const struct escpos_command *command, uint64_t offset)
{
    size_t used = run_one(printer, result, command, offset);

    if (used < command->length)
        run_again(printer, command->bytes + used, command->length - used, offset + used);
    if (result == ESCPOS_PARSED && !printer->status.deselected)
        tend_macro(printer, command, offset);
}

const struct printer_status *printer_status(const struct printer *printer)
{
    return &printer->status;
}

void printer_abandon(struct printer *printer)
{
    abandon_work(printer);
}

void printer_hand_back(struct printer *printer)
{
    give_back_form(printer, true);
}

void printer_tear_off(struct printer *printer)
{
    paper_tear_off(printer);
}

void printer_power_off(struct printer *printer)
{
    printer_tear_off(printer);
    run_reset(printer, NULL);
    printer->status.realtime_off = printer->status.deselected = printer->logos_to_ram = false;
    printer->status.journal_on = printer->journal_stations;
    printer->macro = (struct macro){0};
}

void printer_finish(struct printer *printer, uint64_t size)
{
    printer->offset = size;
    if (page_has_content(printer) && !printer->page.printed)
        violation(printer, "the job ends with a page that is never printed");
    else if (printer->line.extent)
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

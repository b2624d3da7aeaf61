#include "virtual/control.h"

#include <string.h>

#include "virtual/line.h"
#include "virtual/page.h"
#include "virtual/report.h"

/* An Epson lets a real-time command pass whose first operand is out of range. */
static bool is_harmless(const uint8_t *sequence, size_t size)
{
    enum { DLE = 0x10, HIGHEST_FUNCTION = 8, INK_STATUS = 18 };

    return size > 2 && sequence[0] == DLE && sequence[2] != INK_STATUS &&
           (sequence[2] == 0 || sequence[2] > HIGHEST_FUNCTION);
}

void check_realtime(struct printer *printer, const struct escpos_command *command)
{
    const uint8_t *bytes = command->bytes + command->code_length;
    size_t size = command->length - command->code_length;
    size_t first = escpos_find_realtime(&printer->setup.model, bytes, size);
    size_t at = first;

    if (first == size || printer->status.realtime_off)
        return;
    while (at < size && !is_tpg(printer) && is_harmless(bytes + at, size - at))
        at += 1 + escpos_find_realtime(&printer->setup.model, bytes + at + 1, size - at - 1);

    bool harmless = at == size;

    at = harmless ? first : at;
    printer->offset += command->code_length + at;
    (harmless ? warning : violation)(printer, "real-time sequence %02X %02X inside its %s",
                                     bytes[at], bytes[at + 1],
                                     at < command->operand_count ? "operands" : "data");
    printer->offset -= command->code_length + at;
}

void run_select_device(struct printer *printer, const struct escpos_command *command)
{
    enum { PRINTER = 1, PERIPHERAL = 2 };
    uint8_t devices = command->operands[0];

    if (escpos_has(&printer->setup.model, ESCPOS_HAS_DEVICE_SELECT))
        printer->status.deselected =
            !(devices & PRINTER) && (!is_tpg(printer) || (devices & PERIPHERAL));
    printer->dropping = false;
}

void run_realtime_switch(struct printer *printer, const struct escpos_command *command)
{
    printer->status.realtime_off = !command->operands[0];
}

void run_realtime_status(struct printer *printer, const struct escpos_command *command)
{
    const struct escpos_model *model = &printer->setup.model;
    unsigned most = escpos_has(model, ESCPOS_HAS_VALIDATION_STATUS) ? 6 : is_tpg(printer) ? 5 : 4;

    if (command->operand_count == 1)
        check_range(printer, "n", command->operands[0], 1, most);
}

void run_clear_buffers(struct printer *printer, const struct escpos_command *command)
{
    (void)command;
    page_leave(printer);
    line_discard(printer);
}

void run_printer_id(struct printer *printer, const struct escpos_command *command)
{
    if (is_tpg(printer))
        check_range(printer, "n", choice_of(command), 1, 4);
}

/* Each item has four codes: two that write it, one that clears it and one that reads it. */
void run_diagnostic(struct printer *printer, const struct escpos_command *command)
{
    static const uint8_t reads[] = {0x23, 0x27, 0x2b, 0x2f, 0x33, 0x37, 0x83, 0x87, 0x8b,
                                    0x8f, 0x93, 0x97, 0xa3, 0xa7, 0xab, 0xaf, 0xb3};

    if (!memchr(reads, command->operands[0] | 3, sizeof reads))
        violation(printer, "bad operand: %02X is reserved", command->operands[0]);
}

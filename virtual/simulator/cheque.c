#include "virtual/simulator/cheque.h"

#include <stdlib.h>
#include <string.h>

enum { NO_CHEQUE = 2, WORST_STATUS = 4 };
enum { FLIPPED = 0, NO_CHEQUE_TO_FLIP = 1, TOO_SHORT = 6, TOO_LONG = 7 };

static bool reads(const struct escpos_command *command)
{
    return command->id == ESCPOS_CMD_READ_MICR || command->id == ESCPOS_CMD_READ_MICR_AND_HOLD ||
           command->id == ESCPOS_CMD_REPEAT_MICR;
}

static uint8_t flip_code(const struct device *device)
{
    return device->form_held ? device->flip_code : NO_CHEQUE_TO_FLIP;
}

bool cheque_fails(struct device *device, const struct escpos_command *command, uint64_t offset)
{
    bool flips = command->id == ESCPOS_CMD_FLIP_CHEQUE || command->id == ESCPOS_CMD_FLIP_AND_REPORT;

    if (reads(command) && device->faults[FAULT_NO_READER]) {
        device->observer.violation(
            device->observer.context,
            &(struct event){"violation", offset, "this printer has no cheque reader", NULL});
        return true;
    }
    if (!flips)
        return false;
    device->last_flip_code = flip_code(device);
    if (device->last_flip_code == TOO_SHORT || device->last_flip_code == TOO_LONG)
        printer_hand_back(device->printer);
    return device->last_flip_code != FLIPPED;
}

static void answer_read(const struct device *device, bool repeated, struct escpos_buffer *reply)
{
    bool absent = !repeated && !device->form_held && device->faults[FAULT_NO_FORM];
    uint8_t status = absent ? NO_CHEQUE : device->cheque_status;

    escpos_append(reply, &status, 1);
    if (status < NO_CHEQUE)
        escpos_append(reply, device->cheque_line, strlen(device->cheque_line));
    escpos_append(reply, "\r", 1);
}

void cheque_answer(const struct device *device, const struct escpos_command *command,
                   struct escpos_buffer *reply)
{
    if (reads(command) && !device->faults[FAULT_NO_READER])
        answer_read(device, command->id == ESCPOS_CMD_REPEAT_MICR, reply);
    else if (command->id == ESCPOS_CMD_FLIP_AND_REPORT)
        escpos_append(reply, &device->last_flip_code, 1);
}

const char *cheque_set_line(struct device *device, const char *text)
{
    if (text[0] < '0' || text[0] > '0' + WORST_STATUS || (text[1] && text[1] != ' '))
        return "say a status from 0 to 4, and the code line";

    const char *line = text[1] ? text + 2 : "";

    if (strlen(line) > MAX_CHEQUE_LINE)
        return "the code line is too long";
    device->cheque_status = text[0] - '0';
    snprintf(device->cheque_line, sizeof device->cheque_line, "%s", line);
    return NULL;
}

const char *cheque_set_flip(struct device *device, const char *text)
{
    size_t digits = strspn(text, "0123456789abcdefABCDEF");

    if (digits < 1 || digits > 2 || text[digits])
        return "say the flip's code in hexadecimal; 00 is success";
    device->flip_code = strtoul(text, NULL, 16);
    return NULL;
}

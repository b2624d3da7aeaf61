#include "virtual/simulator/identity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define SERIAL_NUMBER "0000012345"
#define FIRMWARE_VERSION "1.00"

enum { MODEL_NUMBER = 0x27, MODEL_NUMBER_LENGTH = 15, COUNT_MODULUS = 100000000 };

static void put_diagnostic(struct escpos_buffer *reply, uint8_t code, const char *value)
{
    escpos_append(reply, &code, 1);
    escpos_append(reply, value, strlen(value));
    escpos_append(reply, "\r", 1);
}

static void answer_fixed_value(const struct device *device, uint8_t code,
                               struct escpos_buffer *reply)
{
    static const struct {
        uint8_t code;
        const char *value;
    } values[] = {
        {0x23, SERIAL_NUMBER},    {0x2b, "000000000001"}, {0x2f, "0000"},
        {0x33, "000000000002"},   {0x37, "0000"},         {0x97, "0.90"},
        {0xa3, FIRMWARE_VERSION},
    };
    char model_number[MODEL_NUMBER_LENGTH + 1];

    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        if (values[i].code == code)
            put_diagnostic(reply, code, values[i].value);
    if (code == MODEL_NUMBER) {
        snprintf(model_number, sizeof model_number, "%-15.15s", device->setup.model.product);
        put_diagnostic(reply, code, model_number);
    }
}

/* It keeps no hours, flash cycles or temperature, so they are 0 unless the console sets them. */
static void answer_count(const struct device *device, uint8_t code, struct escpos_buffer *reply)
{
    const struct printer_status *status = printer_status(device->printer);
    const struct {
        uint8_t code;
        uint64_t count;
    } counts[] = {
        {0x83, status->receipt_lines},
        {0x87, status->cuts},
        {0x8b, status->slip_characters},
        {0x8f, status->cheque_reads},
        {0x93, 0},
        {0xa7, 0},
        {0xab, device->fault_counts[FAULT_KNIFE_JAM]},
        {0xaf, device->fault_counts[FAULT_COVER_OPEN]},
        {0xb3, 0},
    };
    char digits[sizeof "99999999"];

    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        if (counts[i].code == code) {
            snprintf(digits, sizeof digits, "%08" PRIu64, counts[i].count % COUNT_MODULUS);
            put_diagnostic(reply, code, digits);
        }
}

static void answer_epson_name(const struct escpos_model *model, unsigned number,
                              struct escpos_buffer *reply)
{
    enum { FIRST_NAME = 65 };
    const char *const names[] = {FIRMWARE_VERSION, model->manufacturer, model->product,
                                 SERIAL_NUMBER};

    if (number >= FIRST_NAME && number - FIRST_NAME < sizeof names / sizeof *names) {
        escpos_append(reply, "_", 1);
        escpos_append(reply, names[number - FIRST_NAME], strlen(names[number - FIRST_NAME]) + 1);
    }
}

static void answer_id(const struct device *device, unsigned number, struct escpos_buffer *reply)
{
    enum { KNIFE = 1 << 1, READER = 1 << 3 };
    const struct escpos_model *model = &device->setup.model;
    bool has_reader = escpos_has(model, ESCPOS_HAS_MICR) && !device->faults[FAULT_NO_READER];
    const uint8_t bytes[] = {model->printer_id, KNIFE | (has_reader ? READER : 0), 0,
                             printer_status(device->printer)->has_logo};
    unsigned choice = number > '0' ? number - '0' : number;

    if (choice >= 1 && choice <= sizeof bytes)
        escpos_append(reply, &bytes[choice - 1], 1);
    else if (model->dialect == ESCPOS_DIALECT_EPSON)
        answer_epson_name(model, number, reply);
}

void identity_answer(const struct device *device, const struct escpos_command *command,
                     struct escpos_buffer *reply)
{
    if (command->id == ESCPOS_CMD_PRINTER_ID)
        answer_id(device, command->operands[0], reply);
    if (command->id != ESCPOS_CMD_READ_DIAGNOSTIC)
        return;

    uint8_t code = command->bytes[command->length - 1];
    const struct diagnostic *ordered = &device->diagnostics[code];

    if (!ordered->set) {
        answer_fixed_value(device, code, reply);
        answer_count(device, code, reply);
    } else if (*ordered->value) {
        put_diagnostic(reply, code, ordered->value);
    }
}

const char *identity_set_diagnostic(struct device *device, const char *text)
{
    if (strspn(text, "0123456789abcdefABCDEF") != 2 || (text[2] && text[2] != ' '))
        return "say a code of two hexadecimal digits, and its value if it is to be answered";

    struct diagnostic *diagnostic = &device->diagnostics[strtoul(text, NULL, 16)];
    const char *value = text[2] ? text + 3 : "";

    if (strlen(value) >= sizeof diagnostic->value)
        return "the value is too long";
    diagnostic->set = true;
    snprintf(diagnostic->value, sizeof diagnostic->value, "%s", value);
    return NULL;
}

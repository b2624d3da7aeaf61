#include "virtual/simulator/replies.h"

#include <string.h>

#include "virtual/simulator/cheque.h"
#include "virtual/simulator/identity.h"
#include "virtual/simulator/journal.h"

enum {
    MAX_UNSENT = 1 << 16,
    REALTIME_MARK = 0x12,
    STATUS_LINE_MARK = 0x80,
    REPORT_MARK = 0x10,
    REPORT_BUSY = 1 << 3,
    /* The model that ejects cheques, the B780, also has its own layout for 1B 76. */
    PAPER_STATUS_IS_PLAIN = ESCPOS_HAS_MICR_EJECT,
};

/* The sensors and states that replies are made of. */
struct senses {
    bool low, out, cover_open, drawers_closed, busy, error, knife, jam, hot;
    bool on_receipt, waiting, form, no_form;
};

static struct senses sense(const struct device *device)
{
    const bool *fault = device->faults;
    bool form = device->form_held || fault[FAULT_FORM_LEFT];

    return (struct senses){
        .low = fault[FAULT_PAPER_LOW] || fault[FAULT_PAPER_OUT],
        .out = fault[FAULT_PAPER_OUT],
        .cover_open = fault[FAULT_COVER_OPEN],
        .drawers_closed = !fault[FAULT_DRAWER_OPEN],
        .busy = device_is_halted(device) || (device->setup.model.dialect == ESCPOS_DIALECT_TPG &&
                                             device_free_bytes(device) <= BUSY_MARGIN),
        .error = device_has_error(device),
        .knife = device->knife_error,
        .jam = device->slip_error,
        .hot = fault[FAULT_OVERHEATED],
        .on_receipt = printer_status(device->printer)->station == ESCPOS_RECEIPT,
        .waiting = device->waiting_for_form,
        .form = form,
        .no_form = device->setup.model.slip.dots && !form,
    };
}

static void say(struct device *device, const void *bytes, size_t size)
{
    if (!device->faults[FAULT_MUTE] && device_is_reachable(device) &&
        !(device->personality & (PERSONALITY_MUTE | PERSONALITY_CHATTY)) &&
        device->replies.size < MAX_UNSENT)
        escpos_append(&device->replies, bytes, size);
}

static void say_byte(struct device *device, unsigned byte)
{
    say(device, &(uint8_t){byte}, 1);
}

static unsigned pair(bool on, unsigned first_bit)
{
    return on ? 3U << first_bit : 0;
}

static unsigned paper_sensors(struct senses is)
{
    return pair(is.low, 0) | pair(is.out, 2) | pair(is.no_form, 5);
}

static void answer_realtime(struct device *device, unsigned number)
{
    struct senses is = sense(device);
    const unsigned replies[] = {
        is.drawers_closed << 2 | is.busy << 3,
        is.cover_open << 2 | is.out << 5 | is.error << 6,
        is.jam << 2 | is.knife << 3 | is.hot << 6,
        pair(is.low, 2) | pair(is.out, 5),
        is.on_receipt << 2 | is.waiting << 3 | pair(is.no_form, 5),
    };

    if (number >= 1 && number <= (device->setup.model.slip.dots ? 5 : 4))
        say_byte(device, REALTIME_MARK | replies[number - 1]);
}

static unsigned summary(struct senses is)
{
    return STATUS_LINE_MARK | pair(is.low, 0) | is.cover_open << 2 | is.busy << 3 |
           is.drawers_closed << 4 | is.no_form << 5 | is.error << 6;
}

static void answer_status(struct device *device, unsigned number)
{
    enum { LINES_LEFT = 8 };
    struct senses is = sense(device);
    const unsigned replies[] = {paper_sensors(is), pair(is.drawers_closed, 0),
                                is.form ? LINES_LEFT : 0,
                                printer_status(device->printer)->logo_refused << 3};

    number %= '0';
    if (number >= 1 && number <= 4)
        say_byte(device, replies[number - 1]);
}

/* Cover, paper and error bits stay clear, since those faults hold this query back. */
static unsigned paper_status(const struct device *device)
{
    const struct escpos_model *model = &device->setup.model;
    struct senses is = sense(device);

    if (model->dialect != ESCPOS_DIALECT_TPG || escpos_has(model, PAPER_STATUS_IS_PLAIN))
        return paper_sensors(is);
    return is.low | pair(is.form, 5);
}

static void say_records(struct device *device, const struct escpos_command *command)
{
    struct escpos_buffer reply = {0};

    cheque_answer(device, command, &reply);
    identity_answer(device, command, &reply);
    journal_answer(printer_status(device->printer), command, &reply);
    if (reply.size > 0)
        say(device, reply.data, reply.size);
    escpos_buffer_free(&reply);
}

static void make_report(const struct device *device, uint8_t report[REPORT_SIZE])
{
    struct senses is = sense(device);
    bool tpg = device->setup.model.dialect == ESCPOS_DIALECT_TPG;
    bool recoverable = is.hot || (tpg && (is.cover_open || is.out));

    report[0] = REPORT_MARK | is.drawers_closed << 2 | is.busy << 3 | is.cover_open << 5;
    report[1] = is.jam << 2 | is.knife << 3 | recoverable << 6;
    report[2] = paper_sensors(is);
    report[3] = tpg ? is.on_receipt | is.no_form << 1 : 0;
}

void report_changes(struct device *device)
{
    uint8_t report[REPORT_SIZE];

    make_report(device, report);
    /* A buffer that fills and drains is no news. */
    device->last_report[0] = (device->last_report[0] & ~REPORT_BUSY) | (report[0] & REPORT_BUSY);
    if (device->reporting && memcmp(report, device->last_report, REPORT_SIZE) != 0)
        say(device, report, REPORT_SIZE);
    memcpy(device->last_report, report, REPORT_SIZE);
}

/* Only Epson's dialect sends a first report at once. */
static void switch_reports(struct device *device, bool on)
{
    device->reporting = on;
    make_report(device, device->last_report);
    if (on && device->setup.model.dialect == ESCPOS_DIALECT_EPSON)
        say(device, device->last_report, REPORT_SIZE);
}

void report_cleared(struct device *device)
{
    say(device, "7%", sizeof "7%");
}

static void answer_response_request(struct device *device, const struct escpos_command *command)
{
    enum { FUNCTION_BYTES = 2, ID_BYTES = 4 };

    if (command->data_size != FUNCTION_BYTES + ID_BYTES)
        return;
    say(device, "7\"", 2);
    say(device, command->data + FUNCTION_BYTES, ID_BYTES);
    say_byte(device, 0);
}

void answer(struct device *device, const struct escpos_command *command)
{
    unsigned number = command->operand_count ? command->operands[0] : 0;

    switch (command->id) {
    case ESCPOS_CMD_REALTIME_STATUS:
        answer_realtime(device, number);
        break;
    case ESCPOS_CMD_REALTIME_SUMMARY:
        say_byte(device, summary(sense(device)));
        break;
    case ESCPOS_CMD_STATUS:
        answer_status(device, number);
        break;
    case ESCPOS_CMD_REQUEST_RESPONSE:
        answer_response_request(device, command);
        break;
    case ESCPOS_CMD_PAPER_STATUS:
        say_byte(device, paper_status(device));
        break;
    case ESCPOS_CMD_DRAWER_STATUS:
        say_byte(device, pair(sense(device).drawers_closed, 0));
        break;
    case ESCPOS_CMD_ERASE_FLASH:
        say(device, "\r", 1);
        break;
    case ESCPOS_CMD_UNSOLICITED_STATUS:
    case ESCPOS_CMD_RESET:
        switch_reports(device, number != 0);
        break;
    default:
        say_records(device, command);
        break;
    }
}

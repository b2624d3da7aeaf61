#include "virtual/simulator/device.h"

#include <string.h>
#include <sys/param.h>

#include "virtual/simulator/cheque.h"
#include "virtual/simulator/replies.h"

enum {
    DLE_TIMEOUT = 100000,
    CATCH_UP = 20000, /* how late a wake-up may be without slowing the paper */
    CHATTER_PAUSE = 100000,
    RECOVER = 1,
    RECOVER_AND_EMPTY = 2,
    ABANDON_FORM = 3,
    XON = 0x11,
    XOFF = 0x13,
    DLE = 0x10,
};

const char *const fault_names[FAULT_COUNT] = {
    "paper-out",   "paper-low", "cover-open", "knife-jam", "slip-jam",  "overheated", "no-form",
    "drawer-open", "mute",      "stalled",    "unplugged", "power-off", "form-left",  "no-reader",
};

static enum escpos_parse_result parse(const struct device *device, const uint8_t *bytes,
                                      size_t size, struct escpos_command *command)
{
    return escpos_parse(&device->setup.model, &device->setup.head, bytes, size, command);
}

static void run_bytes(struct device *device, const uint8_t *bytes, size_t size, uint64_t offset)
{
    struct escpos_command command;

    printer_run(device->printer, parse(device, bytes, size, &command), &command, offset);
}

/* A printer without GS P counts in whole dots. */
static void use_own_units(struct device *device)
{
    uint8_t dpi = (uint8_t)device->setup.head.dpi;
    const uint8_t units[] = {0x1d, 'P', dpi, dpi};

    if (device->personality & PERSONALITY_CLONE)
        run_bytes(device, units, sizeof units, device->received);
}

void device_start(struct device *device)
{
    device->printer = printer_new(&device->setup, &device->observer);
    use_own_units(device);
    strcpy(device->cheque_line, ")123456780) 1234567( 0101");
}

void device_free(struct device *device)
{
    printer_free(device->printer);
    escpos_buffer_free(&device->input);
    escpos_buffer_free(&device->replies);
}

static void announce(struct device *device, const char *kind, const char *message,
                     const struct field *fields)
{
    device->observer.event(device->observer.context,
                           &(struct event){kind, device->received, message, fields});
}

static void empty_buffer(struct device *device, const char *why)
{
    announce(device, "emptied", why, FIELDS(NUMBER("bytes", device->input.size)));
    device->input.size = 0;
    device->waiting_for_form = device->form_held = false;
}

static void recover(struct device *device)
{
    device->knife_error = device->faults[FAULT_KNIFE_JAM];
    device->slip_error = device->faults[FAULT_SLIP_JAM];
}

static void lose_power(struct device *device)
{
    empty_buffer(device, "the buffer is lost with the power");
    printer_power_off(device->printer);
    memset(device->recent, 0, sizeof device->recent);
    device->reporting = device->sent_xoff = false;
    device->replies.size = 0;
    device->busy_until = 0;
}

void device_set_fault(struct device *device, enum fault fault, bool on)
{
    char message[sizeof "drawer-open off"];

    if (device->faults[fault] == on)
        return;
    device->faults[fault] = on;
    device->fault_counts[fault] += on;
    snprintf(message, sizeof message, "%s %s", fault_names[fault], on ? "on" : "off");
    announce(device, "fault", message, FIELDS(TEXT("name", fault_names[fault]), NUMBER("on", on)));
    device->knife_error |= device->faults[FAULT_KNIFE_JAM];
    device->slip_error |= device->faults[FAULT_SLIP_JAM];
    if (fault == FAULT_POWER_OFF && on)
        lose_power(device);
    if (fault == FAULT_POWER_OFF && !on && device->xon_xoff)
        escpos_append(&device->replies, &(uint8_t){XON}, 1);
    if ((fault == FAULT_POWER_OFF || fault == FAULT_COVER_OPEN) && !on)
        recover(device);
    report_changes(device);
}

static uint64_t progress(const struct device *device, const struct trigger *trigger)
{
    return trigger->by_printing ? device->executed : device->received;
}

static void fire_triggers(struct device *device)
{
    size_t kept = 0;

    for (size_t i = 0; i < device->trigger_count; i++) {
        struct trigger trigger = device->triggers[i];

        if (progress(device, &trigger) >= trigger.count)
            device_set_fault(device, trigger.fault, trigger.on);
        else
            device->triggers[kept++] = trigger;
    }
    device->trigger_count = kept;
}

bool device_add_trigger(struct device *device, struct trigger trigger)
{
    if (device->trigger_count == MAX_TRIGGERS)
        return false;
    trigger.count += progress(device, &trigger);
    device->triggers[device->trigger_count++] = trigger;
    return true;
}

size_t device_room(const struct device *device)
{
    uint64_t room = device_free_bytes(device);

    for (size_t i = 0; i < device->trigger_count; i++)
        if (!device->triggers[i].by_printing)
            room = MIN(room, device->triggers[i].count - device->received);
    return room;
}

static void obey_request(struct device *device, uint8_t request)
{
    bool in_error = device->knife_error || device->slip_error;

    if (in_error && (request == RECOVER || request == RECOVER_AND_EMPTY))
        recover(device);
    if ((in_error && request == RECOVER_AND_EMPTY) ||
        (device->waiting_for_form && request == ABANDON_FORM)) {
        empty_buffer(device, "the buffer is emptied on request");
        printer_abandon(device->printer);
    }
}

static bool asks_to_clear_buffers(const struct device *device)
{
    struct escpos_command command;

    return device->recent[0] == DLE &&
           parse(device, device->recent, sizeof device->recent, &command) == ESCPOS_PARSED &&
           command.id == ESCPOS_CMD_CLEAR_BUFFERS && !device->personality;
}

static void watch_for_realtime(struct device *device, uint8_t byte)
{
    struct escpos_command command;
    uint8_t *last = device->recent + sizeof device->recent - 3;

    memmove(device->recent, device->recent + 1, sizeof device->recent - 1);
    last[2] = byte;
    if (asks_to_clear_buffers(device)) {
        empty_buffer(device, "the buffer is emptied on request");
        printer_abandon(device->printer);
        report_cleared(device);
    }

    size_t start = escpos_find_realtime(&device->setup.model, last, 3);

    if (start == 3 || printer_status(device->printer)->realtime_off ||
        parse(device, last + start, 3 - start, &command) != ESCPOS_PARSED ||
        !(command.classes & ESCPOS_CLASS_REALTIME))
        return;
    if (command.id == ESCPOS_CMD_REALTIME_REQUEST)
        obey_request(device, command.operands[0]);
    else
        answer(device, &command);
    memset(device->recent, 0, sizeof device->recent);
}

void device_receive(struct device *device, const uint8_t *bytes, size_t size, int64_t now)
{
    if (!device_is_reachable(device))
        return;
    device->last_arrival = now;
    for (size_t i = 0; i < size; i++) {
        escpos_append(&device->input, &bytes[i], 1);
        device->received++;
        watch_for_realtime(device, bytes[i]);
    }
}

static bool wants_form(const struct device *device, const struct escpos_command *next)
{
    const struct printer_status *status = printer_status(device->printer);
    bool reads = next->id == ESCPOS_CMD_READ_MICR || next->id == ESCPOS_CMD_READ_MICR_AND_HOLD;

    if (status->form_in || (reads && escpos_has(&device->setup.model, ESCPOS_HAS_MICR_EJECT)))
        return true;
    return status->station != ESCPOS_RECEIPT && next->id != ESCPOS_CMD_FORM_FEED &&
           (next->classes & (ESCPOS_CLASS_PRINT | ESCPOS_CLASS_FEED));
}

/* Unless told otherwise, a cashier offers a form the moment that one is wanted. */
static void tend_form(struct device *device, const struct escpos_command *next)
{
    bool wanted = wants_form(device, next);
    bool was_waiting = device->waiting_for_form;

    device->form_held = wanted && (device->form_held || !device->faults[FAULT_NO_FORM]);
    device->waiting_for_form = wanted && !device->form_held;
    if (device->waiting_for_form && !was_waiting)
        announce(device, "slip-wait", "waiting for a form", NULL);
}

/* As Epson's guide has it: two bytes are dropped, and so is any control byte after them. */
static void print_operands(struct device *device, const struct escpos_command *command,
                           uint64_t offset)
{
    for (size_t i = 2; i < command->length; i++)
        if (command->bytes[i] >= ' ')
            run_bytes(device, command->bytes + i, 1, offset + i);
}

static void carry_out(struct device *device, enum escpos_parse_result result,
                      const struct escpos_command *command, uint64_t offset, int64_t now)
{
    const struct printer_status *status = printer_status(device->printer);
    uint64_t rows = status->rows_passed;
    bool lacked = personality_lacks(device->personality, command);

    if (lacked)
        print_operands(device, command, offset);
    else if (!cheque_fails(device, command, offset))
        printer_run(device->printer, result, command, offset);
    if (command->id == ESCPOS_CMD_RESET)
        use_own_units(device);
    device->executed += command->length;
    if (device->carried_out)
        device->carried_out(device->observer.context, command);
    if (!(command->classes & ESCPOS_CLASS_REALTIME) && !lacked && !status->deselected)
        answer(device, command);
    device->form_held = device->form_held && status->form_in;
    rows = status->rows_passed - rows;
    if (rows && device->mm_per_second) {
        unsigned dpi =
            status->station == ESCPOS_RECEIPT ? device->setup.head.dpi : ESCPOS_SLIP_Y_DPI;

        device->busy_until = MAX(device->busy_until, now - CATCH_UP) +
                             (int64_t)(rows * 25400000 / dpi / device->mm_per_second);
    }
}

static bool is_held(const struct device *device)
{
    return device_is_halted(device) || device->waiting_for_form || device->faults[FAULT_STALLED];
}

/* Returns how many bytes it has dealt with: one command's, or none. */
static size_t step(struct device *device, size_t done, int64_t now)
{
    struct escpos_command command;
    size_t size = device->input.size - done;
    enum escpos_parse_result result =
        parse(device, size ? device->input.data + done : NULL, size, &command);

    tend_form(device, &command);
    device->starved = result == ESCPOS_NEED_MORE && !is_held(device);
    if (result == ESCPOS_NEED_MORE)
        return 0;
    if (!(command.classes & ESCPOS_CLASS_REALTIME) && (is_held(device) || now < device->busy_until))
        return 0;
    carry_out(device, result, &command, device->received - size, now);
    return command.length;
}

static bool printing_trigger_is_due(const struct device *device)
{
    for (size_t i = 0; i < device->trigger_count; i++)
        if (device->triggers[i].by_printing && device->executed >= device->triggers[i].count)
            return true;
    return false;
}

static void run_buffer(struct device *device, int64_t now)
{
    size_t done = 0;
    size_t length;

    while (!printing_trigger_is_due(device) && (length = step(device, done, now)) > 0)
        done += length;
    device->input.size -= done;
    if (done)
        memmove(device->input.data, device->input.data + done, device->input.size);
}

static void control_flow(struct device *device)
{
    size_t room = device_free_bytes(device);
    bool is_full =
        device->sent_xoff ? room < (device->buffer_size + BUSY_MARGIN) / 2 : room <= BUSY_MARGIN;
    bool is_offline = (device->personality & PERSONALITY_EPSON_SERIAL) && device_is_halted(device);

    if (!device->xon_xoff || device->faults[FAULT_POWER_OFF] ||
        device->sent_xoff == (is_full || is_offline))
        return;
    device->sent_xoff = !device->sent_xoff;
    escpos_append(&device->replies, &(uint8_t){device->sent_xoff ? XOFF : XON}, 1);
}

int64_t device_chatter(struct device *device, int64_t now)
{
    if (!(device->personality & PERSONALITY_CHATTY))
        return NEVER;
    if (now >= device->next_chatter && device_is_reachable(device) && !device->replies.size)
        escpos_append(&device->replies, &(uint8_t){0}, 1);
    if (now >= device->next_chatter)
        device->next_chatter = now + CHATTER_PAUSE;
    return device->next_chatter;
}

static bool holds_lone_dle(const struct device *device)
{
    return device->setup.model.dialect == ESCPOS_DIALECT_TPG && device->starved &&
           device->input.size == 1 && device->input.data[0] == DLE;
}

int64_t device_work(struct device *device, int64_t now)
{
    size_t waiting;

    do {
        run_buffer(device, now);
        waiting = device->trigger_count;
        fire_triggers(device);
    } while (device->trigger_count != waiting);
    control_flow(device);
    report_changes(device);
    if (holds_lone_dle(device))
        return device->last_arrival + DLE_TIMEOUT;
    return now < device->busy_until ? device->busy_until : NEVER;
}

void device_note_silence(struct device *device, int64_t now)
{
    static const uint8_t lone_dle[] = {DLE, UINT8_MAX};
    struct escpos_command command;

    if (!holds_lone_dle(device) || now < device->last_arrival + DLE_TIMEOUT)
        return;
    carry_out(device, parse(device, lone_dle, 2, &command), &command, device->received - 1, now);
    device->input.size = 0;
    memset(device->recent, 0, sizeof device->recent);
}

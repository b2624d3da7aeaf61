/* The live printer's buffer, faults and settings. */
#ifndef VIRTUAL_SIMULATOR_DEVICE_STATE_H
#define VIRTUAL_SIMULATOR_DEVICE_STATE_H

#include "escpos/buffer.h"
#include "virtual/printer.h"
#include "virtual/simulator/personality.h"

enum fault {
    FAULT_PAPER_OUT,
    FAULT_PAPER_LOW,
    FAULT_COVER_OPEN,
    FAULT_KNIFE_JAM,
    FAULT_SLIP_JAM,
    FAULT_OVERHEATED,
    FAULT_NO_FORM,
    FAULT_DRAWER_OPEN,
    FAULT_MUTE,
    FAULT_STALLED,
    FAULT_UNPLUGGED,
    FAULT_POWER_OFF,
    FAULT_FORM_LEFT, /* an ejected form still covers the sensors */
    FAULT_NO_READER,
    FAULT_COUNT,
};

enum {
    BUSY_MARGIN = 256, /* free bytes at which the printer says that it is busy */
    MAX_TRIGGERS = 32,
    MAX_CHEQUE_LINE = 65,
    REPORT_SIZE = 4,
    LONGEST_REALTIME = 10,
};

#define NEVER INT64_MAX

/* A fault to switch once so many bytes have arrived, or have been carried out. */
struct trigger {
    enum fault fault;
    bool on;
    bool by_printing;
    uint64_t count;
};

/* What the console has set 1D 49 40 to answer for one code. With an empty value, nothing. */
struct diagnostic {
    bool set;
    char value[16];
};

/* Zero it, fill in the first group, and call device_start(). */
struct device {
    struct printer_setup setup;
    struct printer_observer observer;
    void (*carried_out)(void *context, const struct escpos_command *command); /* or NULL */
    unsigned buffer_size;
    unsigned mm_per_second; /* 0 prints in no time */
    bool xon_xoff;
    unsigned personality; /* enum personality */

    struct escpos_buffer replies; /* the caller sends and removes these */
    uint64_t received;
    uint64_t executed;
    bool faults[FAULT_COUNT];
    uint8_t cheque_status;
    char cheque_line[MAX_CHEQUE_LINE + 1];
    uint8_t flip_code, last_flip_code;
    unsigned fault_counts[FAULT_COUNT];
    struct diagnostic diagnostics[UINT8_MAX + 1];

    struct printer *printer;
    struct escpos_buffer input;
    uint8_t recent[LONGEST_REALTIME]; /* the last bytes to arrive */
    bool starved;                     /* the input is less than one command */
    int64_t last_arrival;
    int64_t busy_until;
    int64_t next_chatter;
    bool knife_error; /* these outlast their cause, until the printer is told to recover */
    bool slip_error;
    bool form_held;
    bool waiting_for_form;
    bool sent_xoff;
    bool reporting;
    uint8_t last_report[REPORT_SIZE];
    struct trigger triggers[MAX_TRIGGERS];
    size_t trigger_count;
};

static inline bool device_is_reachable(const struct device *device)
{
    return !device->faults[FAULT_UNPLUGGED] && !device->faults[FAULT_POWER_OFF];
}

static inline bool device_has_error(const struct device *device)
{
    return device->knife_error || device->slip_error || device->faults[FAULT_OVERHEATED];
}

static inline bool device_is_halted(const struct device *device)
{
    return device_has_error(device) || device->faults[FAULT_PAPER_OUT] ||
           device->faults[FAULT_COVER_OPEN];
}

static inline size_t device_free_bytes(const struct device *device)
{
    size_t used = device->starved ? 0 : device->input.size;

    return used < device->buffer_size ? device->buffer_size - used : 0;
}

#endif

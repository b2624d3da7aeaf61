/* The virtual printer, live: a small buffer, a print speed, faults and replies. It does no input
 * or output, and is told the time, in microseconds. */
#ifndef VIRTUAL_SIMULATOR_DEVICE_H
#define VIRTUAL_SIMULATOR_DEVICE_H

#include "virtual/simulator/device_state.h"

extern const char *const fault_names[FAULT_COUNT];

void device_start(struct device *device);

void device_free(struct device *device);

/* How many bytes device_receive() can take now. */
size_t device_room(const struct device *device);

/* Real-time commands are obeyed here, wherever they lie. */
void device_receive(struct device *device, const uint8_t *bytes, size_t size, int64_t now);

/* Carries out what it can. Returns when it next has something to do by itself, or NEVER. */
int64_t device_work(struct device *device, int64_t now);

/* Sends what a chatty printer sends unasked. Returns when it next will, or NEVER. */
int64_t device_chatter(struct device *device, int64_t now);

/* Says that nothing more has arrived by `now`, so that a lone DLE can time out. */
void device_note_silence(struct device *device, int64_t now);

void device_set_fault(struct device *device, enum fault fault, bool on);

/* `count` is from now. False if too many are waiting. */
bool device_add_trigger(struct device *device, struct trigger trigger);

#endif

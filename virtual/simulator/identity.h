/* What the live printer says of itself: model, serial number, firmware, options and counters. */
#ifndef VIRTUAL_SIMULATOR_IDENTITY_H
#define VIRTUAL_SIMULATOR_IDENTITY_H

#include "virtual/simulator/device_state.h"

/* Appends the reply to 1D 49; nothing for another command, or a value that it does not keep. */
void identity_answer(const struct device *device, const struct escpos_command *command,
                     struct escpos_buffer *reply);

/* The console's order "diagnostic CODE [VALUE]", without its first word. Returns what is wrong with
 * it, or NULL. */
const char *identity_set_diagnostic(struct device *device, const char *text);

#endif

/* What the live printer says, bit by bit. */
#ifndef VIRTUAL_SIMULATOR_REPLIES_H
#define VIRTUAL_SIMULATOR_REPLIES_H

#include "virtual/simulator/device_state.h"

/* Queues the reply to a command, if it has one, and obeys those that turn reports on and off. */
void answer(struct device *device, const struct escpos_command *command);

/* Queues the word that the buffers have been cleared. */
void report_cleared(struct device *device);

/* Queues an unsolicited report if they are on and something has changed. */
void report_changes(struct device *device);

#endif

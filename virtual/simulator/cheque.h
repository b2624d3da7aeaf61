/* The live printer's cheque reader and flip mechanism. */
#ifndef VIRTUAL_SIMULATOR_CHEQUE_H
#define VIRTUAL_SIMULATOR_CHEQUE_H

#include "virtual/simulator/device_state.h"

/* True if the command is not to be run on paper, since the mechanism fails it: a read with no
 * reader, which is a violation, or a flip that is set to go wrong. */
bool cheque_fails(struct device *device, const struct escpos_command *command, uint64_t offset);

/* Appends the reply to a read or a flip; nothing for another command. */
void cheque_answer(const struct device *device, const struct escpos_command *command,
                   struct escpos_buffer *reply);

/* The console's orders "cheque STATUS LINE" and "flip CODE", without their first word.
 * Each returns what is wrong with it, or NULL. */
const char *cheque_set_line(struct device *device, const char *text);
const char *cheque_set_flip(struct device *device, const char *text);

#endif

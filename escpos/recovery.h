/* Bringing a printer back to a known state, and sending a job to it a second time. */
#ifndef ESCPOS_RECOVERY_H
#define ESCPOS_RECOVERY_H

#include "escpos/buffer.h"
#include "escpos/stream.h"

/* Selects the printer rather than a customer display, and turns real-time commands on. A printer
 * that lacks these commands prints nothing of them. */
void escpos_make_listen(struct escpos_buffer *out, const struct escpos_model *model);

/* True if the printer passes on or drops what follows this ESCPOS_CMD_SELECT_DEVICE. */
bool escpos_deselects(const struct escpos_model *model, const struct escpos_command *command);

bool escpos_selects_form(const struct escpos_command *command);

/* True of what escpos_use_dot_units() gives. */
bool escpos_is_dot_units(const struct escpos_head *head, const struct escpos_command *command);

/* The line that heads a receipt which may have printed before. */
void escpos_mark_reprint(struct escpos_buffer *out);

/* For bytes that cannot be split into commands: reads a drawer pulse, a feed and cut, or a choice
 * of device if they begin with one, and otherwise the run up to the next of these, which has
 * ESCPOS_CMD_NONE for its id. False if they stop inside what may be such a command. */
bool escpos_parse_loosely(const uint8_t *bytes, size_t size, struct escpos_command *command);

#endif

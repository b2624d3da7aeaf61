/* What to print on one side of a cheque, taken from an ordinary job for the slip. */
#ifndef FILTER_COMMAND_CHEQUE_SIDE_H
#define FILTER_COMMAND_CHEQUE_SIDE_H

#include "cupsjob/settings.h"
#include "escpos/buffer.h"

/* Appends the commands that `job` sends between selecting the slip and ejecting the form. It must
 * print one form and nothing else. False after a reported error that calls the side `name`. */
bool cheque_side_extract(struct escpos_buffer *side, const char *name,
                         const struct settings *settings, const uint8_t *job, size_t size);

#endif

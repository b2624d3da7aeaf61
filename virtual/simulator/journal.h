/* What the live printer says of its electronic journal. */
#ifndef VIRTUAL_SIMULATOR_JOURNAL_H
#define VIRTUAL_SIMULATOR_JOURNAL_H

#include "escpos/buffer.h"
#include "virtual/printer.h"

/* Appends the reply to a command of the journal's; nothing for another. */
void journal_answer(const struct printer_status *status, const struct escpos_command *command,
                    struct escpos_buffer *reply);

#endif

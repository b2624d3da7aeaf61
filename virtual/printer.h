/* The virtual printer: carries out commands on paper in memory, and objects to whatever the
 * model's guide does not allow. It shares no code with the encoders that it judges. */
#ifndef VIRTUAL_PRINTER_H
#define VIRTUAL_PRINTER_H

#include "escpos/stream.h"
#include "virtual/setup.h"

struct printer;

struct printer *printer_new(const struct printer_setup *setup,
                            const struct printer_observer *observer);

void printer_free(struct printer *printer);

/* Carries out what escpos_parse() found at `offset`. Any result but ESCPOS_PARSED is a violation;
 * ESCPOS_NEED_MORE says that the rest will never come. */
void printer_run(struct printer *printer, enum escpos_parse_result result,
                 const struct escpos_command *command, uint64_t offset);

const struct printer_status *printer_status(const struct printer *printer);

/* Drops the waiting line or page and selects the receipt, as the real-time requests do. */
void printer_abandon(struct printer *printer);

/* Ejects the form, as the printer does with a cheque that it cannot flip. */
void printer_hand_back(struct printer *printer);

/* Hands over paper that is still in the printer. */
void printer_tear_off(struct printer *printer);

/* Tears off, and forgets all but non-volatile memory. */
void printer_power_off(struct printer *printer);

/* Ends a job of `size` bytes: objects to an unprinted line, tears off, and reports the modes that
 * are left changed in an "end" event. */
void printer_finish(struct printer *printer, uint64_t size);

/* True if the command asks for the second colour. */
bool command_uses_color(const struct printer_setup *setup, const struct escpos_command *command);

#endif

/* Commands for the printer as a whole: device selection, real-time switches and queries. */
#ifndef VIRTUAL_CONTROL_H
#define VIRTUAL_CONTROL_H

#include "virtual/state.h"

/* Objects if the command's operands or data hold bytes that the printer obeys on arrival. */
void check_realtime(struct printer *printer, const struct escpos_command *command);
command_handler run_select_device, run_realtime_switch, run_realtime_status, run_clear_buffers,
    run_printer_id, run_diagnostic;

#endif

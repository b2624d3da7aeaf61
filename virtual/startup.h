/* The settings that a printer starts with. */
#ifndef VIRTUAL_STARTUP_H
#define VIRTUAL_STARTUP_H

#include "virtual/state.h"

struct modes startup_modes(const struct printer_setup *setup);
void report_changed_modes(struct printer *printer);

#endif

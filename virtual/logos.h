/* Logos in numbered slots, and the memory that holds them. */
#ifndef VIRTUAL_LOGOS_H
#define VIRTUAL_LOGOS_H

#include "virtual/state.h"

/* Prints a stored picture, or a box with its name if the printer is not known to hold it. */
void print_stored(struct printer *printer, const struct bitmap *logo, unsigned number,
                  const char *name, struct cell scale);
command_handler run_select_logo, run_logo_memory, run_store_logo, run_store_flash_logos,
    run_print_logo, run_erase_flash, run_share_flash;

#endif

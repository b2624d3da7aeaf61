/* The commands that reset the printer and change how characters look. */
#ifndef VIRTUAL_MODES_H
#define VIRTUAL_MODES_H

#include "virtual/state.h"

/* Drops the waiting line or page, and selects the receipt. */
void abandon_work(struct printer *printer);
command_handler run_character_set, run_national_set, run_reset, run_clear, run_size, run_emphasis,
    run_rotation, run_color, run_paper_type, run_code_page, run_speed_cap;

#endif

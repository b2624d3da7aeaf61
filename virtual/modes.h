/* The commands that reset the printer and change how characters look. */
#ifndef VIRTUAL_MODES_H
#define VIRTUAL_MODES_H

#include "virtual/state.h"

command_handler run_reset, run_clear, run_size, run_emphasis, run_rotation, run_color,
    run_paper_type, run_code_page, run_speed_cap;

#endif

/* Margins, alignment, positions within the line, and line spacing. */
#ifndef VIRTUAL_LAYOUT_H
#define VIRTUAL_LAYOUT_H

#include "virtual/state.h"

command_handler run_position, run_tab, run_set_tabs, run_area, run_character_spacing,
    run_line_spacing;

#endif

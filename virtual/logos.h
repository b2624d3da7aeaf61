/* Stored logos. */
#ifndef VIRTUAL_LOGOS_H
#define VIRTUAL_LOGOS_H

#include "virtual/state.h"

command_handler run_store_logo, run_erase_flash, run_print_logo;

#endif

/* Bar codes: 1D 6B and its settings. */
#ifndef VIRTUAL_BARCODE_H
#define VIRTUAL_BARCODE_H

#include "virtual/state.h"

command_handler run_bar_style, run_bar_code;

#endif

/* The bar code commands. */
#ifndef VIRTUAL_BARCODE_H
#define VIRTUAL_BARCODE_H

#include "virtual/state.h"

command_handler run_bar_code, run_bar_style;

#endif

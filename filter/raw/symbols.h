/* Epson's commands for QR, PDF417 and the other codes of two dimensions. */
#ifndef FILTER_RAW_SYMBOLS_H
#define FILTER_RAW_SYMBOLS_H

#include "filter/raw/state.h"

command_handler run_symbol_setting, run_symbol_data, run_symbol_print, run_clone_symbol;

#endif

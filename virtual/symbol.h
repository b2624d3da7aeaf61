/* QR and PDF417 codes. */
#ifndef VIRTUAL_SYMBOL_H
#define VIRTUAL_SYMBOL_H

#include "virtual/state.h"

command_handler run_symbol, run_clone_symbol;
/* Reports a code that is about to print. False, after objecting, if it is too wide. */
bool announce_code(struct printer *printer, const char *name, const char *text, unsigned width);
void print_pdf417(struct printer *printer, const uint8_t *data, size_t size);

#endif

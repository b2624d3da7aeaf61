/* The elements <barcode> and <symbol>. As on an Epson, data that cannot be a code is no error. */
#ifndef SERVER_EPOS_CODES_H
#define SERVER_EPOS_CODES_H

#include "server/epos/element.h"

void codes_print_bar_code(struct epos_printout *printout, struct epos_element *element);

void codes_print_symbol(struct epos_printout *printout, struct epos_element *element);

#endif

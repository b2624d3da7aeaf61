/* Bytes of text: which characters they are, when a line is full, and what may share one. */
#ifndef VIRTUAL_TEXT_H
#define VIRTUAL_TEXT_H

#include "virtual/state.h"

/* Prints a line of UTF-8 in the resident font, as if the job had sent it. */
void print_own_line(struct printer *printer, const char *text);
command_handler run_text;

#endif

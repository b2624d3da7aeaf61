/* Printer commands that a program left in a text file. */
#ifndef FILTER_TEXT_COMMANDS_H
#define FILTER_TEXT_COMMANDS_H

#include <glib.h>

enum { COMMAND_MARK = 0x1d };

/* A copy of text in an ASCII-based encoding, with COMMAND_MARK in place of each command and its
 * operands, and nowhere else. A terminal's codes stay. NULL if there is nothing to replace. */
GString *commands_replace(const char *text, size_t size);

#endif

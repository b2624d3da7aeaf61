/* Hands each of Epson's commands to the code that carries it out. */
#ifndef FILTER_RAW_COMMANDS_H
#define FILTER_RAW_COMMANDS_H

#include "filter/raw/state.h"

/* Any but those that record and run a macro. */
command_handler run_command;

/* Gives the modes of a printer just switched on, and frees what they held. Flash is kept. */
void restore_modes(struct epson *epson);

#endif

/* The electronic journal's commands. Lines enter it as they are printed: see surface.c. */
#ifndef VIRTUAL_JOURNAL_H
#define VIRTUAL_JOURNAL_H

#include "virtual/state.h"

command_handler run_journal;

#endif

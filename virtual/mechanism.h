/* The knife, the stations, forms and cheques, the drawer and the beeper. */
#ifndef VIRTUAL_MECHANISM_H
#define VIRTUAL_MECHANISM_H

#include "virtual/state.h"

command_handler run_cut, run_station, run_form, run_read_cheque, run_flip, run_drawer, run_beep;

#endif

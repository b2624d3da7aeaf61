/* Epson's commands for the knife, the drawer, the beeper and the stations. */
#ifndef FILTER_RAW_MECHANISM_H
#define FILTER_RAW_MECHANISM_H

#include "filter/raw/state.h"

command_handler run_cut, run_drawer, run_beep, run_station, run_form_feed;

#endif

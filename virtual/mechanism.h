/* The knife, the stations, the drawer and the beeper, and printing a whole picture. */
#ifndef VIRTUAL_MECHANISM_H
#define VIRTUAL_MECHANISM_H

#include "virtual/state.h"

/* Prints a picture where the paper stands, aligned, and advances past it. */
void paper_stamp(struct printer *printer, const struct bitmap *picture, unsigned x_scale,
                 unsigned y_scale);
command_handler run_cut, run_station, run_form, run_drawer, run_beep;

#endif

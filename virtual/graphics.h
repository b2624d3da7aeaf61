/* Epson's 1D 28 4C: a picture that waits to be printed, and pictures stored under a key. */
#ifndef VIRTUAL_GRAPHICS_H
#define VIRTUAL_GRAPHICS_H

#include "virtual/state.h"

command_handler run_graphics, run_bmp_graphics;

#endif

/* Epson's commands that print a picture, or keep one to print later. */
#ifndef FILTER_RAW_PICTURES_H
#define FILTER_RAW_PICTURES_H

#include "filter/raw/state.h"

command_handler run_column_image, run_raster_image, run_buffer, run_print_buffer, run_define_image,
    run_define_logos, run_define_graphics, run_define_bmp, run_delete_graphics;

#endif

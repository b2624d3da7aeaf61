/* Raster rows, column bands and Epson's raster images. */
#ifndef VIRTUAL_IMAGES_H
#define VIRTUAL_IMAGES_H

#include "virtual/state.h"

/* Marks one row laid out as for 1D 83, of `size` bytes a half. */
void mark_color_row(struct printer *printer, struct bitmap *bitmap, unsigned y, const uint8_t *data,
                    size_t size);
command_handler run_row, run_repeat_row, run_columns, run_raster;

#endif

/* Which commands print pictures, and on what. */
#ifndef ESCPOS_IMAGE_FORMAT_H
#define ESCPOS_IMAGE_FORMAT_H

#include "escpos/model.h"

enum escpos_image_command {
    ESCPOS_IMAGE_RASTER_ROW,
    ESCPOS_IMAGE_GSV0,
    ESCPOS_IMAGE_COLUMN,
    ESCPOS_IMAGE_COMPACT,
};

struct escpos_image_format {
    const struct escpos_model *model;
    const struct escpos_head *head;
    enum escpos_image_command command;
    bool two_color_paper; /* the printer's lines are then taller than a column band */
};

#endif

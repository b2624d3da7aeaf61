/* Any code that libzint can make, as a bitmap of one dot a module with no quiet zone. */
#ifndef FILTER_RAW_MATRIX_H
#define FILTER_RAW_MATRIX_H

#include "filter/raw/state.h"

/* The options are libzint's own; 0 leaves one to it. */
struct matrix_request {
    const char *name;
    int symbology;
    int options[3];
    unsigned row_modules; /* the height of each row of bars; 0 for the usual */
    bool is_gs1;          /* the data has application identifiers in round brackets */
};

/* False, after a warning unless `epson` is NULL, if the code cannot hold the data. */
bool matrix_make(struct epson *epson, const struct matrix_request *request, const uint8_t *data,
                 size_t size, struct bitmap *matrix);

#endif

/* A raster job from its first byte to its last. */
#ifndef FILTER_RASTER_PRINT_H
#define FILTER_RASTER_PRINT_H

#include "cupsjob/job.h"

/* False after a reported error or a cancel. */
bool raster_print(struct job *job);

#endif

/* Bold letters and the modules of codes in one grey or colour, which are broad enough to pass for
 * tints. */
#ifndef IMAGE_SHAPES_H
#define IMAGE_SHAPES_H

#include "image/strip.h"

/* Redraws them in full ink. False if there are none. */
bool shapes_make_solid(const struct strip *strip);

#endif

/* Lettering on a tint or a gradient of middle tone, which dither would drown. */
#ifndef IMAGE_TINTS_H
#define IMAGE_TINTS_H

#include "image/strip.h"

/* Turns the tint black behind pale lettering, and white behind dark lettering: all of it if it is a
 * band or a box of text, and otherwise a label round each line. Whatever the new ground would hide
 * gets an outline. False if there is no such tint. */
bool tints_clear_lettering(const struct strip *strip);

#endif

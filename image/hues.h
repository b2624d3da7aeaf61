/* Marks that differ from their tint in hue but not in tone, such as red words on grey. In black
 * alone they would vanish. */
#ifndef IMAGE_HUES_H
#define IMAGE_HUES_H

#include "image/tint.h"

/* Turns such marks black on a pale tint and white on a dark one, and takes them out of its ground.
 * The tint must be flat. False if it has none. */
bool hues_add_contrast(const struct tint *tint);

#endif

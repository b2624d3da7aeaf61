/* The lettering on one tint, and its new ground. */
#ifndef IMAGE_LABELS_H
#define IMAGE_LABELS_H

#include "image/tint.h"

/* Redraws the tint as tints.h says. False if it has no lettering. */
bool labels_paint(const struct tint *tint);

#endif

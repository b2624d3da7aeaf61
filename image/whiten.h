/* Takes the paper, its shading and its noise out of a scan. */
#ifndef IMAGE_WHITEN_H
#define IMAGE_WHITEN_H

#include "image/paper_map.h"

/* Redraws what lies on the map's sheets as ink on white. A letter takes `letter_contrast` of its
 * paper's 255 parts of light, and comes out nearly black. */
void whiten_sheets(const struct strip *strip, struct paper_map *map, int letter_contrast);

#endif

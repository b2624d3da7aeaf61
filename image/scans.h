/* Scanned and photographed text, whose paper would be dithered like any picture. */
#ifndef IMAGE_SCANS_H
#define IMAGE_SCANS_H

#include "image/strip.h"

/* What a strip that was cut short tells the next one. Start from zero. */
struct scan_memory {
    int contrast; /* of the letters on paper that reached its last row; 0 if none did */
};

/* Turns paper that carries text white, however it is lit. Only what is within the noise of the
 * paper is lost. False if there is no such paper. */
bool scans_whiten_paper(const struct strip *strip, struct scan_memory *memory);

#endif

/* Monochrome BMP files, which both dialects take as logos. */
#ifndef VIRTUAL_BMP_H
#define VIRTUAL_BMP_H

#include "virtual/state.h"

/* Fills a blank bitmap. Objects and returns false if the file is not of that kind. */
bool bmp_read(struct printer *printer, const uint8_t *file, size_t size, struct bitmap *picture);

#endif

/* Tells pictures from other files by their bytes. It needs none of the decoders' libraries. */
#ifndef IMAGE_PICTURE_SIGNATURE_H
#define IMAGE_PICTURE_SIGNATURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether `data`, a whole file, is a PNG, JPEG, GIF, TIFF, BMP or PNM picture, or the start of one.
 * Text that only begins like one, such as "BMW" or "P2 Table 4", is not. The time taken does not
 * grow with the size of a picture. */
bool picture_has_signature(const uint8_t *data, size_t size);

#endif

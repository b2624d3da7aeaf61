/* PNG, JPEG, TIFF, GIF, BMP and PNM files as upright rows of pixels. Transparency is white and EXIF
 * orientation is applied. Pixels are `channels` bytes each (1 grey, 3 RGB), and 255 is white.
 *
 * Memory does not grow with height, except for a picture that must be turned or whose rows are not
 * stored one by one, which is held whole. Programs that use this link $(PICTURE_LIBS). */
#ifndef IMAGE_PICTURE_H
#define IMAGE_PICTURE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "image/picture_format.h"

struct picture;

/* Finds at least one page in `file`, which must be seekable, or sets `error`. */
bool picture_find_pages(FILE *file, struct picture_pages *pages, struct picture_error *error);

/* Reads the header from `file`, which must be seekable, must outlast the picture, and stays open.
 * NULL on failure. `error` also takes the reason for a later failure, so it must last too. */
struct picture *picture_open(FILE *file, struct picture_request request,
                             struct picture_error *error);

/* The same for bytes in memory, which must outlast the picture. */
struct picture *picture_open_memory(const void *data, size_t size, struct picture_request request,
                                    struct picture_error *error);

struct picture_format picture_format(const struct picture *picture);

/* The next row, valid until the next call. Call it at most `height` times.
 * NULL on failure, after which the picture can only be closed. */
const uint8_t *picture_next_row(struct picture *picture);

/* Takes NULL too. */
void picture_close(struct picture *picture);

#endif

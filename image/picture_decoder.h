/* What picture.c needs from the decoder of each file format. */
#ifndef IMAGE_PICTURE_DECODER_H
#define IMAGE_PICTURE_DECODER_H

#include <stdbool.h>
#include <stdio.h>

#include "image/picture_format.h"

enum {
    EXIF_UPRIGHT = 1,
    EXIF_FIRST_TRANSPOSED = 5, /* from here on, stored rows are shown as columns */
    EXIF_LAST_ORIENTATION = 8,
};

struct picture_source {
    FILE *file;
    struct picture_request request;
    struct picture_error *error;

    /* The decoder's open() fills these in. */
    struct picture_format stored; /* before any turn; 1 or 3 channels, with no alpha */
    unsigned orientation;         /* EXIF's number */
    void *state;
};

struct picture_decoder {
    int first_byte;
    /* Reads the header. False on failure, with the reason in `source->error`. */
    bool (*open)(struct picture_source *source);
    /* The next stored row, valid until the next call. NULL on failure, with the reason. */
    const uint8_t *(*read_row)(struct picture_source *source);
    /* Also called after a failed open(). */
    void (*close)(struct picture_source *source);
};

extern const struct picture_decoder picture_png_decoder;
extern const struct picture_decoder picture_jpeg_decoder;

/* Sets the reason, and is false. */
bool picture_fail(struct picture_source *source, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Fails because the file gave no more bytes. */
bool picture_fail_to_read(struct picture_source *source);

/* Fails because the picture would take more than PICTURE_MAX_HELD_MIB. */
bool picture_fail_to_hold(struct picture_source *source);

/* Fails if the size is past a limit. */
bool picture_check_size(struct picture_source *source, unsigned width, unsigned height);

/* Zeroed memory for `count` rows, or NULL after setting the reason. */
void *picture_allocate(struct picture_source *source, size_t count, size_t row_size);

/* Takes the orientation, and the resolution if none is known yet, from "Exif\0\0" and a TIFF
 * block. What cannot be understood is ignored. */
void picture_read_exif(struct picture_source *source, const uint8_t *data, unsigned size);

/* True if stored rows are delivered as columns. */
bool picture_is_transposed(const struct picture_source *source);

#endif

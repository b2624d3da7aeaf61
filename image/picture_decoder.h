/* What picture.c needs from the decoder of each file format. */
#ifndef IMAGE_PICTURE_DECODER_H
#define IMAGE_PICTURE_DECODER_H

#include <stdbool.h>
#include <stdio.h>

#include "image/picture_format.h"

#define METRES_PER_INCH 0.0254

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
    const char *signatures[6]; /* what its files can begin with */
    /* Reads the header. False on failure, with the reason in `source->error`. */
    bool (*open)(struct picture_source *source);
    /* The next stored row, valid until the next call. NULL on failure, with the reason. */
    const uint8_t *(*read_row)(struct picture_source *source);
    /* Also called after a failed open(). */
    void (*close)(struct picture_source *source);
    /* Called in place of open(). NULL if a file is always one page. */
    bool (*find_pages)(struct picture_source *source, struct picture_pages *pages);
};

struct palette {
    uint8_t colors[256][3];
};

extern const struct picture_decoder picture_png_decoder;
extern const struct picture_decoder picture_jpeg_decoder;
extern const struct picture_decoder picture_tiff_decoder;
extern const struct picture_decoder picture_gif_decoder;
extern const struct picture_decoder picture_bmp_decoder;
extern const struct picture_decoder picture_pnm_decoder;

/* Sets the reason, and is false. */
bool picture_fail(struct picture_source *source, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Fails with `detail` in brackets. */
bool picture_fail_as_damaged(struct picture_source *source, const char *detail);

/* Fails because the file gave no more bytes. */
bool picture_fail_to_read(struct picture_source *source);

/* Fails because the picture would take more than PICTURE_MAX_HELD_MIB. */
bool picture_fail_to_hold(struct picture_source *source);

/* These fail if the file is too short. */
bool picture_read(struct picture_source *source, void *data, size_t size);
bool picture_seek(struct picture_source *source, uint64_t offset);

/* Fails past PICTURE_MAX_PAGES. */
bool picture_add_page(struct picture_source *source, struct picture_pages *pages, uint64_t place);

/* Fails if the size is zero or past a limit. */
bool picture_check_size(struct picture_source *source, unsigned width, unsigned height);

/* Zeroed memory for `count` rows, or NULL after setting the reason. */
void *picture_allocate(struct picture_source *source, size_t count, size_t row_size);

/* Takes the orientation, and the resolution if none is known yet, from "Exif\0\0" and a TIFF
 * block. What cannot be understood is ignored. */
void picture_read_exif(struct picture_source *source, const uint8_t *data, unsigned size);

/* True if stored rows are delivered as columns. */
bool picture_is_transposed(const struct picture_source *source);

/* 1 if every colour is a grey, or else 3. */
unsigned palette_channels(const struct palette *palette);

/* How light a sample is on white paper. */
static inline uint8_t picture_on_white(unsigned sample, unsigned alpha)
{
    return (uint8_t)(255 - ((255 - sample) * alpha + 127) / 255);
}

#endif

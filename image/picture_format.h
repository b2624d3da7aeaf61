/* The limits on pictures, and what their reader and its decoders exchange. */
#ifndef IMAGE_PICTURE_FORMAT_H
#define IMAGE_PICTURE_FORMAT_H

#include <stdint.h>

enum {
    PICTURE_MAX_SIDE = 250000,
    PICTURE_MAX_MEGAPIXELS = 250,
    PICTURE_MAX_HELD_MIB = 192, /* of a picture that is held whole */
    PICTURE_MAX_PAGES = 1000,
    PICTURE_MAX_SCANS = 100, /* of a progressive JPEG */
};

/* Why a call failed, worded to follow a colon: "the picture is cut off". */
struct picture_error {
    char text[256];
};

/* Where each page of a file lies. TIFF and PNM files can have several. */
struct picture_pages {
    unsigned count;
    uint64_t places[PICTURE_MAX_PAGES];
};

struct picture_request {
    unsigned quarter_turns; /* clockwise, from upright */
    /* If not 0, the caller will shrink a wider picture to this width. A large JPEG then comes
     * smaller than it is, which is much faster, but never under four times this wide. */
    unsigned final_width;
    uint64_t page; /* one of `places`, or 0 for the first picture in the file */
};

/* Of the rows as they are delivered. */
struct picture_format {
    unsigned width;
    unsigned height;
    unsigned channels;
    double x_dpi; /* what the file claims; both 0 if it does not say */
    double y_dpi;
};

#endif

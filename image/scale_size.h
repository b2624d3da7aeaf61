/* The size of a picture before or after resampling. */
#ifndef IMAGE_SCALE_SIZE_H
#define IMAGE_SCALE_SIZE_H

/* Each side is from 1 to 2^24 pixels. */
struct scale_size {
    unsigned width;
    unsigned height;
};

#endif

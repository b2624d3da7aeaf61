/* The syntax of Netpbm's PBM, PGM and PPM files (P1 to P6). */
#ifndef IMAGE_PNM_H
#define IMAGE_PNM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct pnm_header {
    bool plain;  /* samples are decimal numbers */
    bool bitmap; /* a sample is one bit, and 1 is black */
    unsigned channels;
    unsigned width;
    unsigned height;
    unsigned maximum; /* of a sample; it is white, except in a bitmap */
};

/* Leaves `file` at the first sample. False if there is no valid header. */
bool pnm_read_header(FILE *file, struct pnm_header *header);

/* False if what comes next is no number, or is above the maximum. */
bool pnm_read_plain_sample(FILE *file, const struct pnm_header *header, unsigned *sample);

/* In bytes, if the samples are not plain. */
uint64_t pnm_raw_row_size(const struct pnm_header *header);

/* Skips white space and comments. True if nothing follows them. */
bool pnm_is_at_end(FILE *file);

#endif

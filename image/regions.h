/* Finds pictures and tints: ink that is joined to an area of middle tones too broad for a stroke.
 */
#ifndef IMAGE_REGIONS_H
#define IMAGE_REGIONS_H

#include "image/ink_row.h"

/* How far above its first broad area a picture is still recognised. */
enum { REGIONS_LOOK_AHEAD = 56 };

/* Start from zero, with the first two fields set. */
struct regions {
    int width;
    int broad_rows; /* the height from which a dark area is no stroke */
    bool on_paper;  /* the last row was blank */
    /* For how many rows each column has been so, without a break. */
    uint8_t inked[INK_PLANE];
    uint8_t middle[INK_PLANE];
    uint8_t pale[INK_PLANE];
};

/* Marks `picture` in rows[0], the newest row, and in up to REGIONS_LOOK_AHEAD of the `above` rows
 * over it. */
void regions_add_row(struct regions *regions, struct ink_row *const *rows, int above);

/* Completes the marks in rows[0], once the row above it is complete. */
void regions_settle_row(const struct regions *regions, struct ink_row *const *rows);

#endif

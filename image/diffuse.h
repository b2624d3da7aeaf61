/* Error diffusion that allows for the size of a printed dot. */
#ifndef IMAGE_DIFFUSE_H
#define IMAGE_DIFFUSE_H

#include "image/halftone_format.h"
#include "image/ink_row.h"

struct diffuser {
    enum halftone_target target;
    int width;
    int direction; /* 1 or -1; it alternates */
    uint32_t noise;
    uint8_t coverage[256];      /* the share of the paper to cover, for each amount of ink */
    struct dot_row above;       /* the last row diffused */
    int ink_error[INK_PLANE];   /* carried to the next row, by column */
    int color_error[INK_PLANE]; /* the same for the choice between black and colour */
    bool in_use;                /* something is carried */
};

void diffuser_init(struct diffuser *diffuser, const struct halftone_format *format);

/* Decides the dots, and their colours, where `fates` holds FATE_DITHER. They are clear in `dots`,
 * and all others are final. */
void diffuser_add_row(struct diffuser *diffuser, const struct ink_row *row, const uint8_t *fates,
                      struct dot_row *dots);

/* Passes a row that has nothing to dither. */
void diffuser_skip_row(struct diffuser *diffuser);

#endif

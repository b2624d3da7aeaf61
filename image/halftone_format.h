/* What the halftoner and its stages are asked to make. */
#ifndef IMAGE_HALFTONE_FORMAT_H
#define IMAGE_HALFTONE_FORMAT_H

#include <stdbool.h>

enum halftone_method {
    HALFTONE_AUTO, /* text, rules and bar codes solid; pictures and tints dithered */
    HALFTONE_THRESHOLD,
    HALFTONE_DIFFUSION,
};

enum halftone_target {
    HALFTONE_BLACK,             /* thermal paper; colours print black and are never lost */
    HALFTONE_BLACK_RED,         /* two-colour thermal paper */
    HALFTONE_BLACK_BLUE,        /* two-colour thermal paper */
    HALFTONE_IMPACT,            /* 140 x 72 dpi, black, never two neighbouring dots in a row */
    HALFTONE_IMPACT_LENGTHWISE, /* the same, where lines of text run down the rows */
};

static inline bool halftone_is_impact(enum halftone_target target)
{
    return target == HALFTONE_IMPACT || target == HALFTONE_IMPACT_LENGTHWISE;
}

static inline bool halftone_has_color(enum halftone_target target)
{
    return target == HALFTONE_BLACK_RED || target == HALFTONE_BLACK_BLUE;
}

struct halftone_format {
    unsigned width; /* 1 to DOT_ROW_DOTS */
    unsigned channels;
    enum halftone_method method;
    enum halftone_target target;
    int darkness; /* -2 (lightest) to 2 (darkest) */
};

#endif

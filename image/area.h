/* Rectangles of pixels. */
#ifndef IMAGE_AREA_H
#define IMAGE_AREA_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/param.h>

#include "image/scale_size.h"

/* `right` and `bottom` are just outside. */
struct area {
    int left;
    int top;
    int right;
    int bottom;
};

static inline int area_width(struct area area)
{
    return area.right - area.left;
}

static inline int area_height(struct area area)
{
    return area.bottom - area.top;
}

/* The smallest area that holds both. */
static inline struct area area_join(struct area one, struct area other)
{
    return (struct area){MIN(one.left, other.left), MIN(one.top, other.top),
                         MAX(one.right, other.right), MAX(one.bottom, other.bottom)};
}

/* Empty, with a width or height of 0 or less, if they do not overlap. */
static inline struct area area_overlap(struct area one, struct area other)
{
    return (struct area){MAX(one.left, other.left), MAX(one.top, other.top),
                         MIN(one.right, other.right), MIN(one.bottom, other.bottom)};
}

static inline struct area area_grown(struct area area, int across, int down)
{
    return (struct area){area.left - across, area.top - down, area.right + across,
                         area.bottom + down};
}

/* The pixels of `within` that are up to `reach` from (x, y). */
static inline struct area area_round(int x, int y, int reach, struct area within)
{
    return area_overlap(area_grown((struct area){x, y, x + 1, y + 1}, reach, reach), within);
}

/* `area` of a picture `from` in size, as it lies in one of size `to`; rounded outwards. */
static inline struct area area_scaled(struct area area, struct scale_size from,
                                      struct scale_size to)
{
    const int64_t across = to.width, down = to.height;

    return (struct area){(int)(area.left * across / from.width),
                         (int)(area.top * down / from.height),
                         (int)((area.right * across + from.width - 1) / from.width),
                         (int)((area.bottom * down + from.height - 1) / from.height)};
}

/* With room on every side. */
static inline bool area_encloses(struct area outer, struct area inner)
{
    return inner.left > outer.left && inner.right < outer.right && inner.top > outer.top &&
           inner.bottom < outer.bottom;
}

#endif

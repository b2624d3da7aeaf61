/* A tint is filled by tone, which takes in such marks. Their distance from its colour, in the
 * channel that differs most, tells them from it. */
#include "image/hues.h"

#include <stdlib.h>

#include "image/separate.h"

enum {
    SAME_COLOR = 24,
    OTHER_COLOR = 64, /* that a mark reaches somewhere */
    SAME_TONE = 32,   /* a mark with more contrast can be read as it is */
    DARK_TINT = 128,
};

/* More flags of pixels. */
enum {
    DOUBTED = 4, /* ground by its tone, but not by its colour */
    SEEN = 8,
};

static int distance_at(const struct tint *tint, int x, int y)
{
    int distance = 0;

    for (int channel = 0; channel < 3; channel++)
        distance = MAX(distance, abs(ink_absorbed(tint->strip->rows[y], channel)[x] -
                                     tint->absorbed[channel]));
    return distance;
}

/* False if all is of one hue. */
static bool doubt_ground(const struct tint *tint)
{
    bool any = false;

    for (int y = tint->bounds.top; y < tint->bounds.bottom; y++) {
        if (!tint->strip->rows[y]->colored)
            continue;
        for (int x = tint->bounds.left; x < tint->bounds.right; x++) {
            uint8_t *flags = strip_flags(tint->strip, x, y);

            if (distance_at(tint, x, y) <= SAME_COLOR)
                continue;
            any = true;
            if (*flags & TINT_GROUND)
                *flags = TINT_TRIED | DOUBTED;
        }
    }
    return any;
}

static void restore_ground(const struct tint *tint)
{
    for (int y = tint->bounds.top; y < tint->bounds.bottom; y++) {
        for (int x = tint->bounds.left; x < tint->bounds.right; x++) {
            uint8_t *flags = strip_flags(tint->strip, x, y);

            *flags = *flags & DOUBTED ? TINT_TRIED | TINT_GROUND : *flags & ~SEEN;
        }
    }
}

/* The mark's greatest distance, or 0 if its tone or the paper's second colour shows it. */
static int hidden_distance(const struct tint *tint, const struct blob *mark)
{
    const struct strip *strip = tint->strip;
    struct point furthest = mark->points[0];
    int distance = 0;

    for (int i = 0; i < mark->count; i++) {
        const struct point point = mark->points[i];

        if (abs(strip_tone(strip, point.x, point.y) - tint->tone) >= SAME_TONE)
            return 0;
        if (distance_at(tint, point.x, point.y) > distance) {
            distance = distance_at(tint, point.x, point.y);
            furthest = point;
        }
    }
    return separate_takes_color(strip->rows[furthest.y], furthest.x, strip->target) == tint->colored
               ? distance
               : 0;
}

static void repaint(const struct tint *tint, const struct blob *mark, int distance)
{
    const int goal = tint->tone < DARK_TINT ? 255 : 0;

    for (int i = 0; i < mark->count; i++) {
        const int x = mark->points[i].x, y = mark->points[i].y;
        const int cover = distance_at(tint, x, y);
        uint8_t absorbed[3];

        for (int channel = 0; channel < 3; channel++)
            absorbed[channel] = (uint8_t)(tint->absorbed[channel] +
                                          (goal - tint->absorbed[channel]) * cover / distance);
        separate_set_pixel(tint->strip->rows[y], x, absorbed);
        *strip_flags(tint->strip, x, y) &= ~DOUBTED;
    }
}

static bool try_mark(const struct tint *tint, struct point start)
{
    const struct fill hole = {tint->bounds, 0, 255, TINT_GROUND | SEEN, SEEN, true};
    const struct blob mark = strip_fill(tint->strip, start, &hole);
    const int distance =
        area_encloses(tint->bounds, mark.bounds) ? hidden_distance(tint, &mark) : 0;

    if (distance < OTHER_COLOR)
        return false;
    repaint(tint, &mark, distance);
    return true;
}

bool hues_add_contrast(const struct tint *tint)
{
    bool changed = false;

    if (!doubt_ground(tint))
        return false;
    for (int y = tint->bounds.top; y < tint->bounds.bottom; y++)
        for (int x = tint->bounds.left; x < tint->bounds.right; x++)
            if (!(*strip_flags(tint->strip, x, y) & (TINT_GROUND | SEEN)))
                changed |= try_mark(tint, (struct point){x, y});
    restore_ground(tint);
    return changed;
}

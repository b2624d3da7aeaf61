#include "image/strip.h"

/* Takes each whole run in row `y` that has a pixel from `left` to just before `right`. */
static void take_runs(const struct strip *strip, const struct fill *fill, int left, int right,
                      int y, struct blob *blob)
{
    const struct fill rule = *fill;
    const uint8_t *tone = ink_tone(strip->rows[y]);
    uint8_t *flags = strip_flags(strip, 0, y);
    struct point *next = strip->points + blob->count;

#define IS_OPEN(x)                                                                                 \
    (!(flags[x] & rule.barred) && tone[x] >= rule.least_tone && tone[x] <= rule.most_tone)
    right = MIN(right, rule.within.right);
    for (int x = MAX(left, rule.within.left); x < right; x++) {
        if (!IS_OPEN(x))
            continue;
        while (x > rule.within.left && IS_OPEN(x - 1))
            x--;
        for (; x < rule.within.right && IS_OPEN(x); x++) {
            flags[x] |= rule.taken;
            *next++ = (struct point){(int16_t)x, (int16_t)y};
        }
    }
    blob->count = (int)(next - strip->points);
}

struct blob strip_fill(const struct strip *strip, struct point start, const struct fill *fill)
{
    struct blob blob = {strip->points, 0, {start.x, start.y, start.x, start.y}};

    take_runs(strip, fill, start.x, start.x + 1, start.y, &blob);
    for (int i = 0; i < blob.count;) {
        const int left = blob.points[i].x, y = blob.points[i].y;
        int right = left;

        for (; i < blob.count && blob.points[i].x == right && blob.points[i].y == y; i++)
            right++;
        blob.bounds = area_join(blob.bounds, (struct area){left, y, right, y + 1});
        if (y > fill->within.top)
            take_runs(strip, fill, left - fill->diagonal, right + fill->diagonal, y - 1, &blob);
        if (y + 1 < fill->within.bottom)
            take_runs(strip, fill, left - fill->diagonal, right + fill->diagonal, y + 1, &blob);
    }
    return blob;
}

void strip_clear_flags(const struct strip *strip, struct area area, uint8_t keep)
{
    for (int y = area.top; y < area.bottom; y++) {
        uint8_t *flags = strip_flags(strip, 0, y);

        for (int x = area.left; x < area.right; x++)
            flags[x] &= keep;
    }
}

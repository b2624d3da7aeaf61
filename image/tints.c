/* A tint is filled from a small flat square: first by tone, and then, for gradients, by smoothness.
 */
#include "image/tints.h"

#include <stdlib.h>

#include "image/hues.h"
#include "image/labels.h"
#include "image/separate.h"

enum {
    SEED_SIDE = 4,
    TOLERANCE = 10, /* for a JPEG */
    SMOOTH_STEP = 3,
    LEAST_AREA = 150,
    LEAST_GRADED_AREA = 1500,
};

static bool is_seed(const struct strip *strip, int x, int y, bool graded)
{
    const int tone = strip_tone(strip, x, y), step = graded ? 2 * SMOOTH_STEP : 0;

    if (*strip_flags(strip, x, y) || tone <= (graded ? TINT_FAINT : INK_PAPER) ||
        tone >= INK_SOLID || !strip->rows[y]->picture[INK_MARGIN + x])
        return false;
    for (int dy = 0; dy < SEED_SIDE; dy++)
        for (int dx = 0; dx < SEED_SIDE; dx++)
            if (abs(strip_tone(strip, x + dx, y + dy) - tone) > step ||
                *strip_flags(strip, x + dx, y + dy))
                return false;
    return true;
}

static int percent_near_tone(const struct tint *tint, const struct blob *ground, int step)
{
    int near = 0;

    for (int i = 0; i < ground->count; i++) {
        const int x = ground->points[i].x, y = ground->points[i].y;

        near += abs(strip_tone(tint->strip, x, y) - tint_tone(tint, x, y)) <= step;
    }
    return 100 * near / ground->count;
}

/* The mean of what the tint's tone leaves unexplained in each row, or else in each column. */
static void add_shading(struct tint *tint, const struct blob *ground, bool rows)
{
    int sums[STRIP_MAX_ROWS] = {0}, counts[STRIP_MAX_ROWS] = {0};

    for (int i = 0; i < ground->count; i++) {
        const int x = ground->points[i].x, y = ground->points[i].y;

        sums[rows ? y : x] += strip_tone(tint->strip, x, y) - tint_tone(tint, x, y);
        counts[rows ? y : x]++;
    }
    for (int i = 0; i < STRIP_MAX_ROWS; i++)
        if (counts[i] > 0)
            (rows ? tint->by_row : tint->by_column)[i] += (int16_t)(sums[i] / counts[i]);
}

/* Drawn areas repeat one value, or shade evenly within a box; photographs seldom do. A faint one
 * must be cleaner, since the ringing of a JPEG is as pale as its lettering. */
static bool is_drawn(struct tint *tint, const struct blob *ground)
{
    const int room = area_width(ground->bounds) * area_height(ground->bounds);

    if (!tint->graded)
        return ground->count >= LEAST_AREA && 4 * ground->count >= room &&
               percent_near_tone(tint, ground, 1) >= (tint->tone <= TINT_FAINT ? 80 : 60);
    if (ground->count < LEAST_GRADED_AREA || 5 * ground->count < 3 * room ||
        percent_near_tone(tint, ground, TOLERANCE) >= 99)
        return false;
    for (int pass = 0; pass < 3; pass++)
        add_shading(tint, ground, pass % 2);
    return percent_near_tone(tint, ground, SMOOTH_STEP) >= 95;
}

static bool try_tint(const struct strip *strip, struct point seed, bool graded)
{
    const struct ink_row *row = strip->rows[seed.y];
    const int tone = ink_tone(row)[seed.x];
    const struct fill fill = {.within = strip_area(strip),
                              .least_tone = graded ? INK_PAPER + 1 : tone - TOLERANCE,
                              .most_tone = graded ? 255 : tone + TOLERANCE,
                              .barred = TINT_TRIED,
                              .taken = TINT_TRIED | TINT_GROUND};
    const struct blob ground = strip_fill(strip, seed, &fill);
    struct tint tint = {.strip = strip,
                        .bounds = ground.bounds,
                        .area = ground.count,
                        .colored = separate_takes_color(row, seed.x, strip->target),
                        .graded = graded,
                        .tone = tone};

    if (!is_drawn(&tint, &ground)) {
        for (int i = 0; i < ground.count; i++)
            *strip_flags(strip, ground.points[i].x, ground.points[i].y) = TINT_TRIED;
        return false;
    }
    for (int channel = 0; channel < 3; channel++)
        tint.absorbed[channel] = ink_absorbed(row, channel)[seed.x];

    bool changed = !graded && hues_add_contrast(&tint);

    changed |= labels_paint(&tint);
    strip_clear_flags(strip, tint.bounds, TINT_TRIED);
    return changed;
}

static bool try_each_tint(const struct strip *strip, bool graded)
{
    bool changed = false;

    for (int y = 0; y + SEED_SIDE <= strip->height; y += 2)
        for (int x = 0; strip->rows[y]->has_picture && x + SEED_SIDE <= strip->width; x += 2)
            if (is_seed(strip, x, y, graded))
                changed |= try_tint(strip, (struct point){x, y}, graded);
    return changed;
}

static void bar_edges(const struct strip *strip)
{
    const int width = strip->width;

    for (int y = 0; y < strip->height; y++) {
        const uint8_t *tone = ink_tone(strip->rows[y]);
        const uint8_t *below = ink_tone(strip->rows[MIN(y + 1, strip->height - 1)]);
        uint8_t *restrict flags = strip_flags(strip, 0, y);

        for (int x = 0; x < width; x++)
            flags[x] = TINT_TRIED * ((abs(tone[x] - tone[x + 1]) > SMOOTH_STEP) |
                                     (abs(tone[x] - below[x]) > SMOOTH_STEP));
    }
}

bool tints_clear_lettering(const struct strip *strip)
{
    bar_edges(strip);

    const bool changed = try_each_tint(strip, true);

    strip_clear_flags(strip, strip_area(strip), 0);
    return try_each_tint(strip, false) || changed;
}

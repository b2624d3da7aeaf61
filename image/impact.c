/* A pin's mark is about two positions wide and one row tall. Each position is scored for the ink
 * that a mark there would cover, and a row takes the best set with no neighbours in it. */
#include "image/impact.h"

#include <string.h>

enum {
    UNIT = 128, /* the score of one level of strength */
    INK_SEARCH = 3,
    NOTICEABLE = 28,
    REAL_STROKE = 96, /* near weaker ink, only tracing can tell a line from noise */
};

/* Upright small type is six rows tall, and sharpening keeps the gaps in e, 3 and 8 from filling in.
 * Lengthwise the same would take the bar off a t. */
static int sharpened(const struct ink_row *const *rows, int x, bool lengthwise)
{
    const int sharpening = lengthwise ? 1 : 2;

    return (6 + 2 * sharpening) * ink_strength(rows[0])[x] -
           sharpening * (ink_strength(rows[-1])[x] + ink_strength(rows[1])[x]);
}

static int ink_under_mark(const struct ink_row *const *rows, int x, bool lengthwise)
{
    return 8 * sharpened(rows, x, lengthwise) +
           2 * (sharpened(rows, x - 1, lengthwise) + sharpened(rows, x + 1, lengthwise)) -
           (sharpened(rows, x - 2, lengthwise) + sharpened(rows, x + 2, lengthwise));
}

static int strongest_near(const struct ink_row *const *rows, int x)
{
    uint8_t strongest = 0;

    for (int dy = -1; dy <= 1; dy++)
        for (int dx = -INK_SEARCH; dx <= INK_SEARCH; dx++)
            strongest = ink_max(strongest, ink_strength(rows[dy])[x + dx]);
    return strongest;
}

static int at_least_one(int score)
{
    return score > 1 ? score : 1;
}

/* Of equal sets the leftmost wins, so that a stem does not wander from row to row. */
static void choose_best(const int *scores, int width, uint8_t *dots)
{
    bool taken[DOT_ROW_DOTS] = {false};
    int best = 0, best_before = 0;

    for (int x = 0; x < width; x++) {
        const int with_dot = best_before + scores[x];

        taken[x] = with_dot > best;
        best_before = best;
        best = taken[x] ? with_dot : best;
    }
    memset(dots, 0, DOT_ROW_BYTES);
    for (int x = width - 1; x >= 0; x -= taken[x] ? 2 : 1)
        if (taken[x])
            dot_set(dots, (unsigned)x);
}

void impact_thin_row(const struct ink_row *const *rows, int width, uint8_t *dots)
{
    int scores[DOT_ROW_DOTS];

    for (int x = 0; x < width; x++)
        scores[x] = dot_at(dots, (unsigned)x) ? at_least_one(ink_under_mark(rows, x, false)) : 0;
    choose_best(scores, width, dots);
}

static int fitted_score(const struct ink_row *const *rows, int x, uint8_t cut, bool lengthwise,
                        bool traced)
{
    const uint8_t here = ink_strength(rows[0])[x];
    const bool in_picture = rows[0]->picture[INK_MARGIN + x];

    if (!traced && (here < NOTICEABLE || in_picture))
        return 0;

    const int strongest = strongest_near(rows, x);
    const int score =
        ink_under_mark(rows, x, lengthwise) - UNIT * strongest * (cut / (lengthwise ? 7 : 5)) / 256;

    if (here == 255 || in_picture || strongest < REAL_STROKE)
        return traced ? at_least_one(score) : 0;
    return score;
}

void impact_fit_row(const struct ink_row *const *rows, int width, uint8_t cut, bool lengthwise,
                    uint8_t *dots)
{
    int scores[DOT_ROW_DOTS];

    for (int x = 0; x < width; x++)
        scores[x] = fitted_score(rows, x, cut, lengthwise, dot_at(dots, (unsigned)x));
    choose_best(scores, width, dots);
}

/* Floyd and Steinberg's weights, scanning to and fro. The error is taken against the paper that a
 * dot really covers, after Pappas and Neuhoff, so middle tones do not print dark. */
#include "image/diffuse.h"

#include <string.h>

#include "image/edges.h"
#include "image/separate.h"

enum {
    FULL = 255,
    FINE = 16, /* errors are kept in sixteenths */
    /* A round thermal dot 1.3 pitches across covers 8.5% of the cell on each side of it. */
    SPILL = 22,
    TOE = 32,       /* paler tones fade towards paper */
    SHOULDER = 208, /* darker tones close towards solid */
};

static int clean_ends(int ink)
{
    const int paper = INK_PAPER - 3;

    if (ink < TOE)
        return ink_clamp((ink - paper) * TOE / (TOE - paper), 0, TOE);
    if (ink > SHOULDER)
        return ink_clamp(
            SHOULDER + (ink - SHOULDER) * (FULL - SHOULDER) / (INK_SOLID + 8 - SHOULDER), 0, FULL);
    return ink;
}

void diffuser_init(struct diffuser *diffuser, const struct halftone_format *format)
{
    *diffuser =
        (struct diffuser){.target = format->target, .width = (int)format->width, .direction = 1};
    for (int ink = 0; ink <= FULL; ink++) {
        const int level = clean_ends(ink);

        /* A step of darkness moves middle grey by a twelfth of the scale, and the ends not at all.
         */
        diffuser->coverage[ink] = level + format->darkness * level * (FULL - level) / (3 * FULL);
    }
}

/* The error on its way along a row. */
struct flow {
    int *carried; /* by column: to this row ahead of the scan, to the next row behind it */
    int next;     /* to the next pixel */
    int corner;   /* to the pixel below the next */
};

static int flow_take(const struct flow *flow, int x)
{
    return flow->carried[x] + flow->next;
}

static inline void flow_give(struct flow *flow, int x, int direction, int error)
{
    const int behind = error * 3 / 16, below = error * 5 / 16, corner = error / 16;

    flow->carried[x - direction] += behind;
    flow->carried[x] = below + flow->corner;
    flow->corner = corner;
    flow->next = error - behind - below - corner;
}

/* A threshold that follows the tone starts a pale tint at its edge and not rows later. A little
 * noise breaks up worms and sudden changes of texture. */
static int threshold(struct diffuser *diffuser, int wanted)
{
    diffuser->noise = diffuser->noise * 1664525U + 1013904223U;
    return FINE * (48 + wanted * 5 / 8) + (int)(diffuser->noise >> 23) - 256;
}

static bool dot_within(const uint8_t *plane, int x, int width)
{
    return x >= 0 && x < width && dot_at(plane, (unsigned)x);
}

static bool choose_thermal_dot(struct diffuser *diffuser, const uint8_t *dots, int x, int wanted,
                               int *error)
{
    const bool behind = dot_within(dots, x - diffuser->direction, diffuser->width);
    const bool above = dot_at(diffuser->above.ink, (unsigned)x);
    const bool dot = *error + FINE * wanted >= threshold(diffuser, wanted);

    *error += FINE * (wanted - FULL * dot - SPILL * ((dot != behind) + (dot != above)));
    return dot;
}

static bool choose_dot(struct diffuser *diffuser, const uint8_t *dots, int x, int wanted,
                       int *error)
{
    const bool impact = halftone_is_impact(diffuser->target);
    const bool barred = impact && (dot_within(dots, x - 1, diffuser->width) ||
                                   dot_within(dots, x + 1, diffuser->width));
    bool dot;

    if (wanted == 0 || wanted == FULL) {
        *error = 0;
        return wanted == FULL && !barred;
    }
    if (!impact)
        return choose_thermal_dot(diffuser, dots, x, wanted, error);
    /* Every other position is as black as a slip gets. What cannot be printed must not pile up. */
    *error = ink_clamp(*error + FINE * wanted / 2, -FINE * FULL, 2 * FINE * FULL);
    dot = !barred && *error >= threshold(diffuser, wanted / 2);
    *error -= FINE * FULL * dot;
    return dot;
}

static bool choose_color(struct duotone share, bool dot, int *error)
{
    bool colored;

    if (share.color == 0 || share.color == share.ink) {
        *error = 0;
        return dot && share.color > 0;
    }
    if (!dot)
        return false;
    *error += FINE * FULL * share.color / share.ink;
    colored = *error >= FINE * FULL / 2;
    *error -= FINE * FULL * colored;
    return colored;
}

void diffuser_add_row(struct diffuser *diffuser, const struct ink_row *row, const uint8_t *fates,
                      struct dot_row *dots)
{
    const int direction = diffuser->direction;
    struct flow ink = {.carried = diffuser->ink_error + INK_MARGIN};
    struct flow color = {.carried = diffuser->color_error + INK_MARGIN};

    ink.carried[-1] = ink.carried[diffuser->width] = color.carried[-1] =
        color.carried[diffuser->width] = 0;
    for (int x = direction > 0 ? 0 : diffuser->width - 1; x >= 0 && x < diffuser->width;
         x += direction) {
        int ink_error = 0, color_error = 0;

        if (fates[x] == FATE_DITHER) {
            const struct duotone share = separate_duotone(row, x, diffuser->target);

            ink_error = flow_take(&ink, x);
            color_error = flow_take(&color, x);
            if (choose_dot(diffuser, dots->ink, x, diffuser->coverage[share.ink], &ink_error))
                dot_set(dots->ink, (unsigned)x);
            if (choose_color(share, dot_at(dots->ink, (unsigned)x), &color_error))
                dot_set(dots->color, (unsigned)x);
        }
        flow_give(&ink, x, direction, ink_error);
        flow_give(&color, x, direction, color_error);
    }
    diffuser->above = *dots;
    diffuser->direction = -direction;
    diffuser->in_use = true;
}

void diffuser_skip_row(struct diffuser *diffuser)
{
    if (!diffuser->in_use)
        return;
    memset(diffuser->ink_error, 0, sizeof diffuser->ink_error);
    memset(diffuser->color_error, 0, sizeof diffuser->color_error);
    memset(&diffuser->above, 0, sizeof diffuser->above);
    diffuser->in_use = false;
}

/* Each row that leaves the window is traced as line art, and its pictures are dithered over that.
 * docs/sharpness.md has the rules. */
#include "image/halftone.h"

#include <stdlib.h>
#include <string.h>

#include "image/diffuse.h"
#include "image/edges.h"
#include "image/impact.h"
#include "image/line_art.h"
#include "image/reversed.h"
#include "image/separate.h"
#include "image/window.h"

struct halftoner {
    struct halftone_format format;
    uint8_t cut;
    struct window *window;
    struct diffuser diffuser;
    struct dot_row dots;
};

/* How much of a pixel, of 256, ink must cover to print. A dot is wider than its pixel, so Auto
 * moves each edge in by an eighth of one, and bar codes read far more often. It stays below three
 * quarters, which is what anti-aliasing leaves in the seam between two shapes. */
static uint8_t cut_for(const struct halftone_format *format)
{
    static const uint8_t automatic[] = {188, 172, 156, 116, 76};
    static const uint8_t threshold[] = {192, 160, 128, 96, 64};

    return (format->method == HALFTONE_AUTO ? automatic : threshold)[format->darkness + 2];
}

struct halftoner *halftoner_new(const struct halftone_format *format)
{
    struct halftoner *halftoner = calloc(1, sizeof *halftoner);

    if (!halftoner)
        return NULL;
    halftoner->format = *format;
    halftoner->cut = cut_for(format);
    diffuser_init(&halftoner->diffuser, format);
    halftoner->window = window_new(format);
    if (halftoner->window)
        return halftoner;
    free(halftoner);
    return NULL;
}

void halftoner_push(struct halftoner *halftoner, const uint8_t *row)
{
    window_push(halftoner->window, row);
}

void halftoner_finish(struct halftoner *halftoner)
{
    window_finish(halftoner->window);
}

static void apply_fates(const uint8_t *fates, unsigned width, uint8_t *dots)
{
    for (unsigned x = 0; x < width; x++) {
        if (fates[x] == FATE_DOT)
            dot_set(dots, x);
        else if (fates[x] != FATE_LINE_ART)
            dot_clear(dots, x);
    }
}

static void color_solid_dots(struct halftoner *halftoner, const struct ink_row *const *rows)
{
    if (!rows[0]->colored || !halftone_has_color(halftoner->format.target))
        return;
    for (unsigned x = 0; x < halftoner->format.width; x++)
        if (dot_at(halftoner->dots.ink, x) && separate_is_colored(rows, (int)x))
            dot_set(halftoner->dots.color, x);
}

static void halftone_auto(struct halftoner *halftoner, const struct ink_row *const *rows)
{
    const int width = (int)halftoner->format.width;
    const bool color_shows = halftone_has_color(halftoner->format.target);
    uint8_t fates[DOT_ROW_DOTS];

    if (rows[0]->has_picture) {
        edges_judge_row(rows, width, halftoner->cut, color_shows, fates);
        line_art_trace(rows, width, halftoner->cut, fates, halftoner->dots.ink);
        apply_fates(fates, halftoner->format.width, halftoner->dots.ink);
    } else {
        line_art_trace(rows, width, halftoner->cut, NULL, halftoner->dots.ink);
    }
    if (halftone_is_impact(halftoner->format.target))
        impact_fit_row(rows, width, halftoner->cut,
                       halftoner->format.target == HALFTONE_IMPACT_LENGTHWISE, halftoner->dots.ink);
    reversed_clear_lettering(rows, width, color_shows, halftoner->dots.ink);
    color_solid_dots(halftoner, rows);
    if (rows[0]->has_picture)
        diffuser_add_row(&halftoner->diffuser, rows[0], fates, &halftoner->dots);
    else
        diffuser_skip_row(&halftoner->diffuser);
}

static void halftone_threshold(struct halftoner *halftoner, const struct ink_row *const *rows)
{
    const int width = (int)halftoner->format.width;
    uint8_t fates[DOT_ROW_DOTS];

    line_art_threshold(rows[0], width, halftoner->cut, halftoner->dots.ink);
    if (rows[0]->has_picture && rows[0]->colored) {
        edges_clear_pale_colors(rows, width, halftoner->cut, fates);
        apply_fates(fates, halftoner->format.width, halftoner->dots.ink);
    }
    if (halftone_is_impact(halftoner->format.target))
        impact_thin_row(rows, width, halftoner->dots.ink);
    color_solid_dots(halftoner, rows);
}

static void halftone_diffusion(struct halftoner *halftoner, const struct ink_row *const *rows)
{
    uint8_t fates[DOT_ROW_DOTS];

    memset(fates, FATE_DITHER, sizeof fates);
    diffuser_add_row(&halftoner->diffuser, rows[0], fates, &halftoner->dots);
}

static void halftone_row(struct halftoner *halftoner, const struct ink_row *const *rows)
{
    memset(&halftoner->dots, 0, sizeof halftoner->dots);
    if (rows[0]->blank) {
        diffuser_skip_row(&halftoner->diffuser);
        return;
    }
    if (halftoner->format.method == HALFTONE_THRESHOLD)
        halftone_threshold(halftoner, rows);
    else if (halftoner->format.method == HALFTONE_DIFFUSION)
        halftone_diffusion(halftoner, rows);
    else
        halftone_auto(halftoner, rows);
}

const struct dot_row *halftoner_pull(struct halftoner *halftoner)
{
    const struct ink_row *const *rows = window_pull(halftoner->window);

    if (!rows)
        return NULL;
    halftone_row(halftoner, rows);
    return &halftoner->dots;
}

void halftoner_free(struct halftoner *halftoner)
{
    if (halftoner)
        window_free(halftoner->window);
    free(halftoner);
}

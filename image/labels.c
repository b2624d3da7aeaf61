/* The holes in a tint are marks on it. Contrast is the share, of 255, of the way from the tint to
 * black or to white. */
#include "image/labels.h"

#include <stdlib.h>

#include "image/separate.h"

enum {
    VISIBLE = 24, /* the least contrast of a mark; JPEG ringing round one may reach a third of it */
    SHORTEST_LETTER = 5,
    TALLEST_LETTER = 200,
    WIDEST_STEM = 12,
    TALLEST_BAND = 80,
    WORD = 3, /* fewer letters may be a drawing's eyes or buttons */
    SENTENCE = 15,
    OUTLINE = 2,
    LABEL_MARGIN = 4,
    MAX_LABELS = 256,
};

/* More flags of pixels. */
enum {
    SEEN = 4,  /* in one of its holes */
    DARK = 8,  /* in a mark with nothing paler than the tint */
    PALE = 16, /* in a mark with nothing darker */
    NEAR_DARK = 32,
    NEAR_PALE = 64,
    CLEARED = 128, /* ground that has been painted */
};

/* A line of marks of one kind. */
struct label {
    struct area area;
    uint8_t kind; /* DARK or PALE */
    int contrast;
    int letters;
};

struct lettering {
    const struct tint *tint;
    int area; /* of all letters */
    int letters;
    int contrast;  /* of the strongest */
    uint8_t kinds; /* that the letters have */
    int label_count;
    struct label labels[MAX_LABELS];
};

static int step_at(const struct tint *tint, int x, int y)
{
    return strip_tone(tint->strip, x, y) - tint_tone(tint, x, y);
}

/* Yellow counts as darker than it is, but not where a letter's edge mixes with it. */
static int ground_under_dark(const struct tint *tint, int ground)
{
    const uint8_t *absorbed = tint->absorbed;

    return tint->graded ? ground
                        : MIN(ground, separate_luma(absorbed[0], absorbed[1], absorbed[2]));
}

static int contrast_at(const struct tint *tint, int x, int y, uint8_t kind)
{
    const int tone = strip_tone(tint->strip, x, y), ground = tint_tone(tint, x, y);

    return kind == DARK ? ink_above(tone, ground_under_dark(tint, ground))
                        : ink_above(255 - tone, 255 - ground);
}

static bool is_faint(const struct tint *tint)
{
    return tint->tone <= TINT_FAINT;
}

/* On a faint tint even white is not VISIBLE. */
static int least_pale_step(const struct tint *tint)
{
    return MIN(VISIBLE, 2 * tint->tone / 3);
}

/* Side by side, and no further apart than words are. */
static bool are_in_line(const struct label *one, const struct label *other)
{
    const struct area shared = area_overlap(one->area, other->area);

    return one->kind == other->kind && area_height(shared) > -OUTLINE &&
           -area_width(shared) <= area_height(area_join(one->area, other->area));
}

static void add_label(struct lettering *lettering, struct label label)
{
    for (int i = 0; i < lettering->label_count; i++) {
        const struct label *other = &lettering->labels[i];

        if (!are_in_line(&label, other))
            continue;
        label.area = area_join(label.area, other->area);
        label.contrast = other->contrast > label.contrast ? other->contrast : label.contrast;
        label.letters += other->letters;
        lettering->labels[i--] = lettering->labels[--lettering->label_count];
    }
    if (lettering->label_count < MAX_LABELS)
        lettering->labels[lettering->label_count++] = label;
}

/* Small letters run together, so a long mark counts as several. A broad patch is none: it is the
 * inside of a large letter, or a card. Faint panels often hold white bars, which count as one. */
static int letters_in(const struct tint *tint, const struct blob *mark)
{
    const int width = area_width(mark->bounds), height = area_height(mark->bounds);
    int covered = 0; /* a mark includes the tint inside an o */

    for (int i = 0; i < mark->count; i++) {
        const int step = step_at(tint, mark->points[i].x, mark->points[i].y);

        covered += step >= VISIBLE || -step >= least_pale_step(tint);
    }
    if (height < SHORTEST_LETTER ||
        (MIN(width, height) > WIDEST_STEM && 4 * covered > 3 * width * height))
        return 0;
    return is_faint(tint) ? 1 : 1 + width / (2 * height);
}

/* DARK, PALE, both if it is too faint to be either, or neither. */
static uint8_t kind_of(const struct tint *tint, const struct blob *mark)
{
    int darker = 0, paler = 0;

    for (int i = 0; i < mark->count; i++) {
        const int step = step_at(tint, mark->points[i].x, mark->points[i].y);

        darker = MAX(darker, step);
        paler = MAX(paler, -step);
    }
    return (paler < least_pale_step(tint) || 3 * paler < darker ? DARK : 0) |
           (darker < VISIBLE || 3 * darker < paler ? PALE : 0);
}

static void judge_mark(struct lettering *lettering, const struct blob *mark)
{
    const struct tint *tint = lettering->tint;
    struct label label = {mark->bounds, kind_of(tint, mark), 0, letters_in(tint, mark)};

    for (int i = 0; i < mark->count; i++) {
        const int x = mark->points[i].x, y = mark->points[i].y;
        const int contrast = contrast_at(tint, x, y, label.kind);

        *strip_flags(tint->strip, x, y) |= label.kind;
        label.contrast = MAX(label.contrast, contrast);
    }
    if (label.kind != DARK && label.kind != PALE)
        return;
    add_label(lettering, label);
    if (label.letters == 0)
        return;
    lettering->kinds |= label.kind;
    lettering->area += mark->count;
    lettering->letters += label.letters;
    lettering->contrast = MAX(lettering->contrast, label.contrast);
}

static void find_marks(struct lettering *lettering)
{
    const struct tint *tint = lettering->tint;
    const struct fill hole = {tint->bounds, 0, 255, TINT_GROUND | SEEN, SEEN, true};

    for (int y = tint->bounds.top; y < tint->bounds.bottom; y++) {
        for (int x = tint->bounds.left; x < tint->bounds.right; x++) {
            if (*strip_flags(tint->strip, x, y) & (TINT_GROUND | SEEN))
                continue;

            const struct blob mark = strip_fill(tint->strip, (struct point){x, y}, &hole);

            if (area_encloses(tint->bounds, mark.bounds) &&
                area_height(mark.bounds) <= TALLEST_LETTER)
                judge_mark(lettering, &mark);
        }
    }
}

static void flag_round(const struct tint *tint, int x, int y, uint8_t flag)
{
    const struct area round = area_round(x, y, OUTLINE, tint->bounds);

    for (y = round.top; y < round.bottom; y++)
        for (x = round.left; x < round.right; x++)
            *strip_flags(tint->strip, x, y) |= flag;
}

/* Flags what lies near anything darker or paler, in the tint or beside it. */
static void find_neighbors(const struct tint *tint)
{
    const struct strip *strip = tint->strip;
    const struct area area =
        area_overlap(area_grown(tint->bounds, OUTLINE, OUTLINE), strip_area(strip));

    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++) {
            const int step = step_at(tint, x, y);
            const uint8_t flags = *strip_flags(strip, x, y);

            if (step >= VISIBLE && !(flags & PALE))
                flag_round(tint, x, y, NEAR_DARK);
            else if (-step >= least_pale_step(tint) && !(flags & DARK))
                flag_round(tint, x, y, NEAR_PALE);
        }
    }
}

/* Coloured lettering keeps its hue where the paper can show it. */
static void paint_dark(const struct tint *tint, int x, int y, int contrast)
{
    struct ink_row *row = tint->strip->rows[y];
    const int ink = ink_clamp(255 * contrast_at(tint, x, y, DARK) / contrast, 0, 255);
    uint8_t absorbed[3];

    if (ink == 0 || !row->colored || tint->graded || !halftone_has_color(tint->strip->target)) {
        separate_set_ink(row, x, (uint8_t)ink, HALFTONE_BLACK);
        return;
    }
    for (int channel = 0; channel < 3; channel++)
        absorbed[channel] = ink_above(ink_absorbed(row, channel)[x], tint->absorbed[channel]);
    separate_set_pixel(row, x, absorbed);
}

static void paint_pixel(const struct tint *tint, int x, int y, const struct label *label)
{
    struct ink_row *row = tint->strip->rows[y];
    const enum halftone_target ink = tint->colored ? tint->strip->target : HALFTONE_BLACK;
    const uint8_t flags = *strip_flags(tint->strip, x, y);
    const uint8_t near = flags & (NEAR_DARK | NEAR_PALE);
    const bool is_ground = flags & TINT_GROUND || (flags & DARK && flags & PALE);

    if (is_ground && label->kind == DARK) {
        separate_set_ink(row, x, near == NEAR_PALE ? 255 : 0, HALFTONE_BLACK);
    } else if (is_ground) {
        separate_set_ink(row, x, near == NEAR_DARK ? 0 : 255, ink);
    } else if (label->kind == DARK) {
        paint_dark(tint, x, y, label->contrast);
    } else {
        const int light = 255 * contrast_at(tint, x, y, PALE) / label->contrast;

        separate_set_ink(row, x, (uint8_t)ink_clamp(255 - light, 0, 255), ink);
    }
}

/* Black can be read as it is on the second colour, and on a faint tint. */
static bool paint_label(const struct tint *tint, const struct label *label, struct area area)
{
    if ((tint->colored || is_faint(tint)) && label->kind == DARK)
        return false;
    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++) {
            uint8_t *flags = strip_flags(tint->strip, x, y);

            if (*flags & (TINT_GROUND | label->kind)) {
                paint_pixel(tint, x, y, label);
                *flags = TINT_TRIED | (*flags & TINT_GROUND ? CLEARED : 0);
            }
        }
    }
    return true;
}

static struct area label_area(const struct tint *tint, const struct label *label)
{
    return area_overlap(area_grown(label->area, 2 * LABEL_MARGIN, LABEL_MARGIN), tint->bounds);
}

/* A band must have a line of lettering a quarter of its height, and a taller area must be a fifth
 * covered, or less by many letters. A bar or a slice of a chart with a word in it is neither. */
static bool is_box_of_text(const struct lettering *lettering)
{
    const struct tint *tint = lettering->tint;
    const int width = area_width(tint->bounds), height = area_height(tint->bounds);
    const bool is_band = height <= TALLEST_BAND || 3 * height <= width;
    int tallest = 0, covered = 0;

    for (int i = 0; i < lettering->label_count; i++) {
        const struct area area = label_area(tint, &lettering->labels[i]);

        if (lettering->labels[i].letters == 0)
            continue;
        tallest = MAX(tallest, area_height(area));
        covered += area_width(area) * area_height(area);
    }
    return (is_band && 4 * tallest >= height) ||
           (lettering->letters >= SENTENCE ? 20 : 5) * covered >= width * height;
}

/* Clears the outline down one side of a band, where bare paper lies beyond it. `outside` is the
 * first column past the tint, which may be partly covered, and `inward` is 1 or -1. */
static void open_side(const struct tint *tint, int outside, int inward)
{
    for (int y = tint->bounds.top + OUTLINE; y < tint->bounds.bottom - OUTLINE; y++) {
        const bool bare =
            strip_tone(tint->strip, outside - inward, y) == 0 && step_at(tint, outside, y) <= 0;

        for (int i = 0; bare && i <= OUTLINE; i++) {
            const int x = outside + i * inward;

            if (x >= 0 && x < tint->strip->width &&
                (i == 0 || *strip_flags(tint->strip, x, y) & CLEARED))
                separate_set_ink(tint->strip->rows[y], x, 0, HALFTONE_BLACK);
        }
    }
}

/* A band across the page becomes a line between two rules, which is easier to read than a box. */
static bool paint_whole(const struct lettering *lettering)
{
    const struct tint *tint = lettering->tint;
    const int width = area_width(tint->bounds), height = area_height(tint->bounds);
    const struct label all = {.kind = lettering->kinds, .contrast = lettering->contrast};

    if (!paint_label(tint, &all, tint->bounds))
        return false;
    if (all.kind == DARK && 2 * width >= tint->strip->width && width >= 4 * height &&
        100 * (tint->area + lettering->area) >= 95 * width * height) {
        open_side(tint, tint->bounds.left - 1, 1);
        open_side(tint, tint->bounds.right, -1);
    }
    return true;
}

/* A gradient is redrawn only as a whole, since a sky can be one. */
bool labels_paint(const struct tint *tint)
{
    struct lettering lettering = {.tint = tint};
    bool changed = false;

    find_marks(&lettering);
    if (lettering.letters < (tint->graded || is_faint(tint) ? WORD : 1) ||
        lettering.area > tint->area || (is_faint(tint) && lettering.kinds == DARK))
        return false;
    find_neighbors(tint);
    if (lettering.kinds != (DARK | PALE) && is_box_of_text(&lettering))
        return paint_whole(&lettering);
    for (int i = 0; !tint->graded && i < lettering.label_count; i++) {
        const struct label *label = &lettering.labels[i];

        if (label->letters >= WORD)
            changed |= paint_label(tint, label, label_area(tint, label));
    }
    return changed;
}

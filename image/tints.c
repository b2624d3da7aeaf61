/* A tint is filled from a flat square. The holes that the fill leaves are marks on it. */
#include "image/tints.h"

#include <stdlib.h>

#include "image/separate.h"

enum {
    PALEST = 40, /* dark text can be read through the dither of anything paler */
    SEED_SIDE = 4,
    TOLERANCE = 10,
    LEAST_AREA = 150,
    VISIBLE = 24, /* the least contrast of a mark; JPEG ringing round one may reach a third of it */
    SHORTEST_LETTER = 5,
    TALLEST_LETTER = 200,
    WIDEST_STEM = 12,
    TALLEST_BAND = 80,
    OUTLINE = 2,
    LABEL_MARGIN = 4,
    MAX_LABELS = 256,
};

/* A pixel's flags. */
enum {
    TRIED = 1,  /* in this tint or an earlier one */
    GROUND = 2, /* in this tint */
    SEEN = 4,   /* in one of its holes */
    DARK = 8,   /* in a mark with nothing paler than the tint */
    PALE = 16,  /* in a mark with nothing darker */
    NEAR_DARK = 32,
    NEAR_PALE = 64,
};

/* A line of marks of one kind. */
struct label {
    struct area area;
    uint8_t kind; /* DARK or PALE */
    int contrast;
    int letters;
};

struct tint {
    const struct strip *strip;
    struct area bounds;
    int tone;
    int absorbed[3];
    bool colored;  /* it prints in the second colour */
    int mark_area; /* of all letters */
    int contrast;  /* of the strongest */
    uint8_t kinds; /* that its letters have */
    int label_count;
    struct label labels[MAX_LABELS];
};

static bool is_seed(const struct strip *strip, int x, int y)
{
    const int tone = strip_tone(strip, x, y);

    if (tone < PALEST || tone >= INK_SOLID || !strip->rows[y]->picture[INK_MARGIN + x])
        return false;
    for (int dy = 0; dy < SEED_SIDE; dy++)
        for (int dx = 0; dx < SEED_SIDE; dx++)
            if (strip_tone(strip, x + dx, y + dy) != tone || *strip_flags(strip, x + dx, y + dy))
                return false;
    return true;
}

/* Drawn areas repeat one value, which photographs seldom do. */
static bool is_flat(const struct tint *tint, const struct blob *blob)
{
    int same = 0;

    if (blob->count < LEAST_AREA ||
        4 * blob->count < area_width(blob->bounds) * area_height(blob->bounds))
        return false;
    for (int i = 0; i < blob->count; i++)
        same += abs(strip_tone(tint->strip, blob->points[i].x, blob->points[i].y) - tint->tone) < 2;
    return 5 * same >= 3 * blob->count;
}

static bool is_enclosed(const struct tint *tint, struct area mark)
{
    return mark.left > tint->bounds.left && mark.right < tint->bounds.right &&
           mark.top > tint->bounds.top && mark.bottom < tint->bounds.bottom;
}

/* Side by side, and no further apart than words are. */
static bool are_in_line(const struct label *one, const struct label *other)
{
    const struct area shared = area_overlap(one->area, other->area);

    return one->kind == other->kind && area_height(shared) > -OUTLINE &&
           -area_width(shared) <= area_height(area_join(one->area, other->area));
}

static void add_label(struct tint *tint, struct label label)
{
    for (int i = 0; i < tint->label_count; i++) {
        const struct label *other = &tint->labels[i];

        if (!are_in_line(&label, other))
            continue;
        label.area = area_join(label.area, other->area);
        label.contrast = other->contrast > label.contrast ? other->contrast : label.contrast;
        label.letters += other->letters;
        tint->labels[i--] = tint->labels[--tint->label_count];
    }
    if (tint->label_count < MAX_LABELS)
        tint->labels[tint->label_count++] = label;
}

/* Small letters run together, so a long mark counts as several. A broad patch is none: it is the
 * inside of a large letter, or a card. */
static int letters_in(const struct blob *mark)
{
    const int width = area_width(mark->bounds), height = area_height(mark->bounds);

    if (height < SHORTEST_LETTER ||
        (MIN(width, height) > WIDEST_STEM && 10 * mark->count > 7 * width * height))
        return 0;
    return 1 + width / (2 * height);
}

static void judge_mark(struct tint *tint, const struct blob *mark)
{
    int darker = 0, paler = 0;

    for (int i = 0; i < mark->count; i++) {
        const int step = strip_tone(tint->strip, mark->points[i].x, mark->points[i].y) - tint->tone;

        darker = step > darker ? step : darker;
        paler = -step > paler ? -step : paler;
    }

    const uint8_t kind = (paler < VISIBLE || 3 * paler < darker ? DARK : 0) |
                         (darker < VISIBLE || 3 * darker < paler ? PALE : 0);
    const int height = area_height(mark->bounds), contrast = kind == DARK ? darker : paler;

    if (height > TALLEST_LETTER)
        return;
    for (int i = 0; i < mark->count; i++)
        *strip_flags(tint->strip, mark->points[i].x, mark->points[i].y) |= kind;
    if (kind != DARK && kind != PALE)
        return;

    const int letters = letters_in(mark);

    add_label(tint, (struct label){mark->bounds, kind, contrast, letters});
    if (letters == 0)
        return;
    tint->kinds |= kind;
    tint->mark_area += mark->count;
    tint->contrast = contrast > tint->contrast ? contrast : tint->contrast;
}

static void find_marks(struct tint *tint)
{
    const struct fill hole = {tint->bounds, 0, 255, GROUND | SEEN, SEEN, true};

    for (int y = tint->bounds.top; y < tint->bounds.bottom; y++) {
        for (int x = tint->bounds.left; x < tint->bounds.right; x++) {
            if (*strip_flags(tint->strip, x, y) & (GROUND | SEEN))
                continue;

            const struct blob mark = strip_fill(tint->strip, (struct point){x, y}, &hole);

            if (is_enclosed(tint, mark.bounds))
                judge_mark(tint, &mark);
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
            const int step = strip_tone(strip, x, y) - tint->tone;
            const uint8_t flags = *strip_flags(strip, x, y);

            if (step >= VISIBLE && !(flags & PALE))
                flag_round(tint, x, y, NEAR_DARK);
            else if (-step >= VISIBLE && !(flags & DARK))
                flag_round(tint, x, y, NEAR_PALE);
        }
    }
}

/* Coloured lettering keeps its hue where the paper can show it. */
static void paint_dark(const struct tint *tint, int x, int y, int contrast)
{
    struct ink_row *row = tint->strip->rows[y];
    const int ink = ink_clamp(255 * (ink_tone(row)[x] - tint->tone) / contrast, 0, 255);
    uint8_t absorbed[3];

    if (ink == 0 || !row->colored || !halftone_has_color(tint->strip->target)) {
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
    const bool is_ground = flags & GROUND || (flags & DARK && flags & PALE);

    if (is_ground && label->kind == DARK) {
        separate_set_ink(row, x, near == NEAR_PALE ? 255 : 0, HALFTONE_BLACK);
    } else if (is_ground) {
        separate_set_ink(row, x, near == NEAR_DARK ? 0 : 255, ink);
    } else if (label->kind == DARK) {
        paint_dark(tint, x, y, label->contrast);
    } else {
        const int light = 255 * (tint->tone - ink_tone(row)[x]) / label->contrast;

        separate_set_ink(row, x, (uint8_t)ink_clamp(255 - light, 0, 255), ink);
    }
}

/* Black can be read on the second colour as it is. */
static bool paint_label(const struct tint *tint, const struct label *label, struct area area)
{
    if (tint->colored && label->kind == DARK)
        return false;
    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++) {
            uint8_t *flags = strip_flags(tint->strip, x, y);

            if (*flags & (GROUND | label->kind)) {
                paint_pixel(tint, x, y, label);
                *flags = TRIED;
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
 * covered. A bar or a slice of a chart with a word in it is neither. */
static bool is_box_of_text(const struct tint *tint)
{
    const int width = area_width(tint->bounds), height = area_height(tint->bounds);
    const bool is_band = height <= TALLEST_BAND || 3 * height <= width;
    int tallest = 0, covered = 0;

    for (int i = 0; i < tint->label_count; i++) {
        const struct area area = label_area(tint, &tint->labels[i]);

        if (tint->labels[i].letters == 0)
            continue;
        tallest = MAX(tallest, area_height(area));
        covered += area_width(area) * area_height(area);
    }
    return (is_band && 4 * tallest >= height) || 5 * covered >= width * height;
}

static bool paint(const struct tint *tint)
{
    enum { WORD = 3 }; /* fewer marks may be a drawing's eyes or buttons */
    bool changed = false;

    find_neighbors(tint);
    if (tint->kinds != (DARK | PALE) && is_box_of_text(tint))
        return paint_label(tint, &(struct label){.kind = tint->kinds, .contrast = tint->contrast},
                           tint->bounds);
    for (const struct label *label = tint->labels; label < tint->labels + tint->label_count;
         label++)
        if (label->letters >= WORD)
            changed |= paint_label(tint, label, label_area(tint, label));
    return changed;
}

static bool try_tint(const struct strip *strip, int x, int y)
{
    const struct ink_row *row = strip->rows[y];
    struct tint tint = {.strip = strip,
                        .tone = strip_tone(strip, x, y),
                        .colored = separate_takes_color(row, x, strip->target)};
    const struct fill fill = {strip_area(strip),     tint.tone - TOLERANCE,
                              tint.tone + TOLERANCE, TRIED,
                              TRIED | GROUND,        false};
    const struct blob ground = strip_fill(strip, (struct point){x, y}, &fill);

    if (!is_flat(&tint, &ground)) {
        for (int i = 0; i < ground.count; i++)
            *strip_flags(strip, ground.points[i].x, ground.points[i].y) = TRIED;
        return false;
    }
    tint.bounds = ground.bounds;
    for (int channel = 0; channel < 3; channel++)
        tint.absorbed[channel] = ink_absorbed(row, channel)[x];
    find_marks(&tint);

    const bool changed = tint.kinds && tint.mark_area <= ground.count && paint(&tint);

    strip_clear_flags(strip, tint.bounds, TRIED);
    return changed;
}

bool tints_clear_lettering(const struct strip *strip)
{
    bool changed = false;

    strip_clear_flags(strip, strip_area(strip), 0);
    for (int y = 0; y + SEED_SIDE <= strip->height; y += 2)
        for (int x = 0; strip->rows[y]->has_picture && x + SEED_SIDE <= strip->width; x += 2)
            if (is_seed(strip, x, y))
                changed |= try_tint(strip, x, y);
    return changed;
}

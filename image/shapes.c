/* A shape is ink of one tone with paper all round it. One that bends or branches is a letter or
 * part of a code, and vouches for plain ones of its tone and size: an I, a lone module. */
#include "image/shapes.h"

#include <stdlib.h>

#include "image/separate.h"

enum {
    TAKEN = 1,
    PALEST = 24,
    THICKEST = 32, /* dots: the stems of bold 72 pt type */
    WIDEST_BAR = 20,
    SAME_TONE = 6,
    MAX_GROUNDS = 16, /* side by side */
};

struct shape {
    struct blob blob;
    uint8_t tone;      /* the commonest */
    bool in_picture;   /* or else it is traced solid as it is */
    bool even;         /* most of it has that tone */
    bool holds_darker; /* which full ink would hide */
    int area;          /* of what is at least half as dark */
    int outline;
};

/* What the letters and modules of one tone are like. */
struct tone_use {
    int thickest;
    int longest;
    bool under_darker; /* it is a watermark somewhere */
};

/* The latest broad areas that stay as they are. */
struct grounds {
    struct shape list[MAX_GROUNDS];
    int count;
};

static int longer_side(struct area area)
{
    return area_width(area) > area_height(area) ? area_width(area) : area_height(area);
}

static void measure_tones(const struct strip *strip, struct shape *shape)
{
    int counts[256] = {0}, near = 0, darkest = 0;

    for (int i = 0; i < shape->blob.count; i++) {
        const struct point point = shape->blob.points[i];

        counts[strip_tone(strip, point.x, point.y)]++;
        shape->in_picture |= strip->rows[point.y]->picture[INK_MARGIN + point.x];
    }
    for (int tone = 0; tone < 256; tone++) {
        shape->tone = counts[tone] > counts[shape->tone] ? (uint8_t)tone : shape->tone;
        darkest = counts[tone] ? tone : darkest;
    }
    for (int tone = 0; tone < 256; tone++)
        near += abs(tone - shape->tone) <= shape->tone / 6 ? counts[tone] : 0;
    shape->even = 2 * near >= shape->blob.count;
    shape->holds_darker = darkest > shape->tone + 12 + shape->tone / 4;
}

static bool is_inside(const struct strip *strip, const struct shape *shape, int x, int y)
{
    return y >= 0 && y < strip->height && strip_tone(strip, x, y) > MAX(INK_PAPER, shape->tone / 2);
}

static void measure_outline(const struct strip *strip, struct shape *shape)
{
    for (int i = 0; i < shape->blob.count; i++) {
        const int x = shape->blob.points[i].x, y = shape->blob.points[i].y;

        if (!is_inside(strip, shape, x, y))
            continue;
        shape->area++;
        shape->outline += !is_inside(strip, shape, x - 1, y) + !is_inside(strip, shape, x + 1, y) +
                          !is_inside(strip, shape, x, y - 1) + !is_inside(strip, shape, x, y + 1);
    }
}

static bool can_be_solid(const struct shape *shape)
{
    return shape->even && !shape->holds_darker && shape->tone >= PALEST && shape->tone < INK_SOLID;
}

/* Finds the next blob of ink from `*place` on, in reading order. */
static bool next_shape(const struct strip *strip, struct point *place, struct shape *shape)
{
    const struct fill fill = {strip_area(strip), INK_PAPER + 1, 255, TAKEN, TAKEN, true};

    for (int y = place->y, x = place->x; y < strip->height; y++, x = 0) {
        for (; !strip->rows[y]->blank && x < strip->width; x++) {
            if (strip_tone(strip, x, y) <= INK_PAPER || *strip_flags(strip, x, y))
                continue;
            *place = (struct point){x, y};
            *shape = (struct shape){.blob = strip_fill(strip, *place, &fill)};
            if (shape->blob.count < INK_BLOCK)
                continue;
            measure_tones(strip, shape);
            if (shape->even)
                measure_outline(strip, shape);
            return true;
        }
    }
    return false;
}

static int thickness(const struct shape *shape)
{
    return 2 * shape->area / shape->outline + 1;
}

/* A square's outline is 4 times the root of its area, and a bold L's 6 times. A frame fills little
 * of its bounds, and a box most. */
static bool is_letter_or_bar(const struct shape *shape)
{
    const struct area bounds = shape->blob.bounds;
    const int room = area_width(bounds) * area_height(bounds);

    if ((int64_t)shape->outline * shape->outline < 28 * (int64_t)shape->area ||
        thickness(shape) > THICKEST)
        return false;
    return area_width(bounds) <= WIDEST_BAR ||
           (6 * shape->area >= room && 4 * shape->area < 3 * room);
}

static void note_use(struct tone_use uses[256], const struct shape *shape)
{
    const bool vouches = can_be_solid(shape) && is_letter_or_bar(shape);
    const bool under_darker =
        shape->in_picture && shape->even && shape->holds_darker && is_letter_or_bar(shape);

    for (int tone = ink_clamp(shape->tone - SAME_TONE, 0, 255);
         tone <= ink_clamp(shape->tone + SAME_TONE, 0, 255); tone++) {
        struct tone_use *use = &uses[tone];

        use->under_darker |= under_darker;
        if (vouches && thickness(shape) > use->thickest)
            use->thickest = thickness(shape);
        if (vouches && longer_side(shape->blob.bounds) > use->longest)
            use->longest = longer_side(shape->blob.bounds);
    }
}

static bool is_vouched_for(const struct tone_use *use, const struct shape *shape)
{
    return !(use->under_darker && shape->tone <= INK_PALE) &&
           thickness(shape) <= 2 * use->thickest &&
           4 * longer_side(shape->blob.bounds) <= 5 * use->longest;
}

static void note_ground(struct grounds *grounds, const struct shape *shape)
{
    const struct area bounds = shape->blob.bounds;

    if (shape->in_picture && 2 * shape->area >= area_width(bounds) * area_height(bounds))
        grounds->list[grounds->count++ % MAX_GROUNDS] = *shape;
}

/* The inside of a white letter is a piece of the tint that the letter stands on. */
static bool is_part_of_ground(const struct grounds *grounds, const struct shape *shape)
{
    for (int i = 0; i < MIN(grounds->count, MAX_GROUNDS); i++)
        if (abs(grounds->list[i].tone - shape->tone) <= SAME_TONE &&
            area_encloses(grounds->list[i].blob.bounds, shape->blob.bounds))
            return true;
    return false;
}

static void make_solid(const struct strip *strip, const struct shape *shape)
{
    bool colored = false;

    for (int i = 0; i < shape->blob.count; i++) {
        const struct point point = shape->blob.points[i];

        if (strip_tone(strip, point.x, point.y) == shape->tone) {
            colored = separate_takes_color(strip->rows[point.y], point.x, strip->target);
            break;
        }
    }
    for (int i = 0; i < shape->blob.count; i++) {
        const struct point point = shape->blob.points[i];
        const int ink = 255 * strip_tone(strip, point.x, point.y) / shape->tone;

        separate_set_ink(strip->rows[point.y], point.x, (uint8_t)ink_clamp(ink, 0, 255),
                         colored ? strip->target : HALFTONE_BLACK);
    }
}

bool shapes_make_solid(const struct strip *strip)
{
    struct tone_use uses[256] = {{0}};
    struct grounds grounds = {0};
    struct shape shape;
    bool any = false, changed = false;

    strip_clear_flags(strip, strip_area(strip), 0);
    for (struct point place = {0}; next_shape(strip, &place, &shape);) {
        note_use(uses, &shape);
        any |= shape.in_picture && can_be_solid(&shape);
    }
    strip_clear_flags(strip, strip_area(strip), 0);
    for (struct point place = {0}; any && next_shape(strip, &place, &shape);) {
        if (is_part_of_ground(&grounds, &shape))
            continue;
        if (shape.in_picture && can_be_solid(&shape) && is_vouched_for(&uses[shape.tone], &shape)) {
            make_solid(strip, &shape);
            changed = true;
        } else {
            note_ground(&grounds, &shape);
        }
    }
    return changed;
}

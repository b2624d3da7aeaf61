/* The loops over a block have no branches and stay within bytes, so that compilers turn each into
 * straight vector code. */
#include "image/line_art.h"

#include <string.h>

enum {
    FAINTEST = 12,     /* a #ccc hairline, a quarter of a pixel wide */
    FAINT_STROKE = 20, /* yellow, once another program has made it grey, is above this */
    FAINT_SPECK = 42,  /* #ccc is above this */
    CERTAIN = 72,      /* above the ringing of a poor JPEG */
    RIDGE_STEP = 48,   /* how far a thin stroke stands above its paler side */
    VALLEY_STEP = 64,  /* and a thin gap below its darker side */
    VALLEY_MOST = 184, /* a darker pixel is no gap */
    SURVEY_REACH = 4,
    SURVEY_PIXELS = (2 * SURVEY_REACH + 1) * (2 * SURVEY_REACH + 1),
    FLAT_PIXELS = 3,
    STROKE_LENGTH = 4,
    HAIRLINE_LENGTH = 8,
};

static const uint8_t bit_of[INK_BLOCK] = {128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1};

/* The multiplication adds up a word's bytes, in either byte order. */
static inline void pack_block(const uint8_t bits[INK_BLOCK], uint8_t *dots)
{
    uint64_t words[2];

    memcpy(words, bits, sizeof words);
    dots[0] = (uint8_t)(words[0] * UINT64_C(0x0101010101010101) >> 56);
    dots[1] = (uint8_t)(words[1] * UINT64_C(0x0101010101010101) >> 56);
}

static inline void threshold_block(const uint8_t *strength, uint8_t cut, uint8_t *dots)
{
    uint8_t bits[INK_BLOCK];

    for (int i = 0; i < INK_BLOCK; i++)
        bits[i] = ink_mask(strength[i] >= cut) & bit_of[i];
    pack_block(bits, dots);
}

void line_art_threshold(const struct ink_row *row, int width, uint8_t cut, uint8_t *dots)
{
    for (int x = 0; x < width; x += INK_BLOCK)
        threshold_block(ink_strength(row) + x, cut, dots + x / 8);
}

static inline bool block_has_grey(const uint8_t *strength)
{
    uint8_t grey[INK_BLOCK];

    for (int i = 0; i < INK_BLOCK; i++)
        grey[i] = (uint8_t)(strength[i] + 1) & 0xfe;
    return !ink_block_is_zero(grey);
}

/* The crest of a stroke that crosses from `before` to `after`. Of two equals, the first. */
static inline uint8_t is_ridge(uint8_t before, uint8_t here, uint8_t after)
{
    const uint8_t step = here - ink_min(before, after);

    return ink_mask(here > before) & ink_mask(here >= after) & ink_mask(step >= RIDGE_STEP);
}

static inline uint8_t is_valley(uint8_t before, uint8_t here, uint8_t after)
{
    const uint8_t step = ink_max(before, after) - here;

    return ink_mask(here <= before) & ink_mask(here < after) & ink_mask(step >= VALLEY_STEP);
}

/* The partly covered end or corner of a stroke that lies to one side. Seen crosswise it is a
 * ridge, but it would print as a spur. */
static inline uint8_t is_tip(uint8_t before, uint8_t here, uint8_t after)
{
    const uint8_t stroke = ink_max(before, after);

    return ink_mask(here < (uint8_t)(stroke - (stroke >> 2))) &
           ink_mask(ink_min(before, after) < (uint8_t)(here >> 1));
}

/* The strongest pixel within two steps: the ink that the nearest stroke is drawn in. */
static inline uint8_t stroke_ink(const uint8_t *const *line, int x)
{
    const uint8_t above = ink_max(ink_max(line[-1][x - 1], line[-1][x + 1]), line[-1][x]);
    const uint8_t below = ink_max(ink_max(line[1][x - 1], line[1][x + 1]), line[1][x]);
    const uint8_t level = ink_max(ink_max(line[0][x - 1], line[0][x + 1]), line[0][x]);
    const uint8_t far =
        ink_max(ink_max(line[-2][x], line[2][x]), ink_max(line[0][x - 2], line[0][x + 2]));

    return ink_max(ink_max(above, below), ink_max(level, far));
}

/* Cutting at a share of the stroke's own ink gives grey text the shape of black text. Strokes and
 * gaps too thin to reach the cut keep one dot. Sets the bits of certain and of faint dots. */
static inline void trace_block(const uint8_t *const *line, int start, uint8_t cut,
                               uint8_t *restrict certain, uint8_t *restrict faint)
{
    for (int i = 0; i < INK_BLOCK; i++) {
        const int x = start + i;
        const uint8_t here = line[0][x], left = line[0][x - 1], right = line[0][x + 1];
        const uint8_t up = line[-1][x], down = line[1][x];
        const uint8_t covered =
            ink_mask(here > (uint8_t)((uint16_t)(stroke_ink(line, x) * cut) >> 8));
        const uint8_t ridge = (is_ridge(left, here, right) & ~is_tip(up, here, down)) |
                              (is_ridge(up, here, down) & ~is_tip(left, here, right));
        const uint8_t valley = (is_valley(left, here, right) | is_valley(up, here, down)) &
                               ink_mask(here <= VALLEY_MOST);
        const uint8_t dot =
            ((covered & ~valley) | (covered & ridge) | (ridge & ~valley)) & bit_of[i];

        certain[i] = dot & ink_mask(here >= CERTAIN);
        faint[i] = dot & ink_mask(here < CERTAIN) & ink_mask(here >= FAINTEST);
    }
}

/* How many pixels in a line beyond this one are nearly as strong. */
static int run_beyond(const struct ink_row *const *rows, int x, int dx, int dy)
{
    const int least = ink_strength(rows[0])[x] * 3 / 4;
    int steps = 1;

    while (steps <= INK_REACH && ink_strength(rows[dy * steps])[x + dx * steps] >= least)
        steps++;
    return steps - 1;
}

static int run_length(const struct ink_row *const *rows, int x, int dx, int dy)
{
    return run_beyond(rows, x, dx, dy) + 1 + run_beyond(rows, x, -dx, -dy);
}

static bool lies_on_a_stroke(const struct ink_row *const *rows, int x)
{
    return run_length(rows, x, 1, 0) >= STROKE_LENGTH ||
           run_length(rows, x, 0, 1) >= STROKE_LENGTH ||
           run_length(rows, x, 1, 1) >= STROKE_LENGTH ||
           run_length(rows, x, 1, -1) >= STROKE_LENGTH;
}

/* A straight line along (dx, dy) with pure white on both sides, which noise never has. */
static bool lies_on_a_hairline(const struct ink_row *const *rows, int x, int dx, int dy)
{
    for (int away = 2; away <= SURVEY_REACH; away++)
        if (ink_strength(rows[dx * away])[x + dy * away] ||
            ink_strength(rows[-dx * away])[x - dy * away])
            return false;
    return run_length(rows, x, dx, dy) >= HAIRLINE_LENGTH;
}

struct survey {
    uint8_t darkest;
    int at_darkest; /* how many pixels have exactly that strength */
    int clean;      /* how many are far paler than the one in the middle */
    int white;
};

static struct survey survey_round(const struct ink_row *const *rows, int x)
{
    const uint8_t here = ink_strength(rows[0])[x];
    struct survey survey = {0};

    for (int dy = -SURVEY_REACH; dy <= SURVEY_REACH; dy++) {
        for (int dx = -SURVEY_REACH; dx <= SURVEY_REACH; dx++) {
            const uint8_t strength = ink_strength(rows[dy])[x + dx];

            if (strength > survey.darkest) {
                survey.darkest = strength;
                survey.at_darkest = 0;
            }
            survey.at_darkest += strength == survey.darkest;
            survey.clean += strength <= here / 4;
            survey.white += strength == 0;
        }
    }
    return survey;
}

/* A full stop on pure white. Ringing is seldom two pixels thick both ways. */
static bool is_lone_point(const struct ink_row *const *rows, int x, const struct survey *near)
{
    return near->white >= SURVEY_PIXELS * 2 / 3 && run_length(rows, x, 1, 0) > 1 &&
           run_length(rows, x, 0, 1) > 1;
}

/* JPEG ringing grows with the darkest ink nearby; grain has no direction, no level that it repeats
 * and no clean paper round it. What is neither was drawn on purpose. */
static bool faint_dot_is_meant(const struct ink_row *const *rows, int x)
{
    const uint8_t here = ink_strength(rows[0])[x];

    if (lies_on_a_hairline(rows, x, 1, 0) || lies_on_a_hairline(rows, x, 0, 1))
        return true;
    if (here <= INK_PAPER)
        return false;

    const struct survey near = survey_round(rows, x);

    if (here >= FAINT_SPECK + near.darkest / 8)
        return true;
    if (near.clean < SURVEY_PIXELS / 3)
        return false;
    if (near.darkest > FAINT_STROKE && near.darkest < CERTAIN &&
        (near.at_darkest >= FLAT_PIXELS || is_lone_point(rows, x, &near)))
        return true;
    return here >= FAINT_STROKE + near.darkest / 10 && lies_on_a_stroke(rows, x);
}

static void add_faint_dots(const struct ink_row *const *rows, int start, const uint8_t *faint,
                           const uint8_t *overruled, uint8_t *dots)
{
    for (int i = 0; i < INK_BLOCK; i++)
        if (faint[i] && !(overruled && overruled[start + i]) && faint_dot_is_meant(rows, start + i))
            dot_set(dots, (unsigned)(start + i));
}

void line_art_trace(const struct ink_row *const *rows, int width, uint8_t cut,
                    const uint8_t *overruled, uint8_t *dots)
{
    const uint8_t *const lines[] = {ink_strength(rows[-2]), ink_strength(rows[-1]),
                                    ink_strength(rows[0]), ink_strength(rows[1]),
                                    ink_strength(rows[2])};
    const uint8_t *const *line = lines + 2;

    for (int x = 0; x < width; x += INK_BLOCK) {
        uint8_t certain[INK_BLOCK], faint[INK_BLOCK];

        if (ink_block_is_zero(line[0] + x))
            continue;
        if (!block_has_grey(line[0] + x)) {
            threshold_block(line[0] + x, 255, dots + x / 8);
            continue;
        }
        trace_block(line, x, cut, certain, faint);
        pack_block(certain, dots + x / 8);
        if (!ink_block_is_zero(faint))
            add_faint_dots(rows, x, faint, overruled, dots);
    }
}

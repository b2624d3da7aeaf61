/* Each column is followed down the page as runs of one tone. A run is judged when it ends, by its
 * height and by how far its tone reached to the left and right meanwhile. */
#include "filter/pdf/column_marks.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAPER = 255,
    DARKEST_TINT = 0x90,   /* a darker area may be part of a code or a large letter */
    EDGE_SLACK = 2,        /* dots */
    MAX_STACKED_RULES = 3, /* more, close together, are a bar code on its side or a dither */
    CONTRAST = 64,         /* less is a step in a gradient */
};

/* In mm. */
static const double DASH_HEIGHT = 0.65;
static const double DASH_GAP = 3;
static const double RULE_HEIGHT = 1.2;
static const double RULE_LENGTH = 8;
static const double STACK_PITCH = 2.5;
static const double AREA_WIDTH = 3; /* anything narrower is a stroke */
static const double TALLEST_LETTER = 12;

/* The white beside a tall stroke is a word space or part of a code. Beyond what any gutter keeps,
 * this share of the stroke's height is kept, up to a limit. */
static const double SPACE_SHARE = 0.45;
static const double SPACE_MOST = 4.5;
static const double SPACE_IN_GUTTER = 1.5;

struct reach {
    int left;
    int right;
};

struct run {
    int top;
    struct reach first; /* of its tone, on its first row */
    struct reach last;
    int narrowest;
    int rule_row; /* the last on which a rule ended in this column */
    int rules_stacked;
};

/* Thin runs of one tone that end side by side, or with small gaps. */
struct rule {
    struct reach reach; /* empty if there is none */
    uint8_t tone;
    bool distinct; /* dashed, or much darker than what is below it */
};

struct column_marks {
    int width;
    double mm;
    int y;
    uint8_t tones[OUTLINE_COLUMNS]; /* of the row before */
    struct run runs[];
};

struct column_marks *column_marks_new(unsigned width, double dots_per_mm)
{
    struct column_marks *marks = calloc(1, sizeof *marks + width * sizeof *marks->runs);

    if (!marks)
        return NULL;
    marks->width = (int)width;
    marks->mm = dots_per_mm;
    memset(marks->tones, PAPER, width);
    return marks;
}

static int length_of(struct reach reach)
{
    return reach.right - reach.left;
}

static bool is_thin(const struct column_marks *marks, const struct run *run)
{
    bool is_long = length_of(run->first) >= RULE_LENGTH * marks->mm;

    return marks->y - run->top <= (is_long ? RULE_HEIGHT : DASH_HEIGHT) * marks->mm;
}

static bool is_area(const struct column_marks *marks, int width)
{
    return width >= AREA_WIDTH * marks->mm;
}

/* A wide rectangle with something inside it, such as a table's heading. */
static bool is_lettered_bar(const struct run *run, int height)
{
    return abs(run->first.left - run->last.left) <= EDGE_SLACK &&
           abs(run->first.right - run->last.right) <= EDGE_SLACK &&
           run->narrowest < length_of(run->first) - EDGE_SLACK &&
           2 * length_of(run->first) > 3 * height;
}

static int space_beside(const struct column_marks *marks, const struct run *run, int height)
{
    bool is_vertical_rule =
        height > TALLEST_LETTER * marks->mm && run->narrowest <= DASH_HEIGHT * marks->mm;
    double space = fmin(height * SPACE_SHARE, SPACE_MOST * marks->mm) - SPACE_IN_GUTTER * marks->mm;

    return is_vertical_rule || space < 0 ? 0 : (int)space;
}

static void end_tall_run(const struct column_marks *marks, int x, struct outline *outline)
{
    const struct run *run = &marks->runs[x];
    int height = marks->y - run->top;

    if (marks->tones[x] < DARKEST_TINT && !is_lettered_bar(run, height)) {
        int space = space_beside(marks, run, height);

        outline_mark(outline, x - space, x + 1 + space);
    } else if (!is_area(marks, run->narrowest) || x == run->first.left ||
               x == run->first.right - 1) {
        outline_mark(outline, x, x + 1);
    }
}

static void stack_rule(struct column_marks *marks, struct reach reach, struct outline *outline)
{
    for (int x = reach.left; x < reach.right; x++) {
        struct run *run = &marks->runs[x];
        bool close = marks->y - run->rule_row <= STACK_PITCH * marks->mm;

        run->rules_stacked = close ? run->rules_stacked + 1 : 1;
        run->rule_row = marks->y;
        if (run->rules_stacked > MAX_STACKED_RULES)
            outline_mark(outline, x, x + 1);
    }
}

/* A rule keeps its two ends, so it never vanishes. */
static void end_rule(struct column_marks *marks, struct rule *rule, struct outline *outline)
{
    struct reach reach = rule->reach;

    if (length_of(reach) < RULE_LENGTH * marks->mm) {
        outline_mark(outline, reach.left, reach.right);
    } else {
        outline_mark(outline, reach.left, reach.left + 1);
        outline_mark(outline, reach.right - 1, reach.right);
        if (rule->distinct)
            stack_rule(marks, reach, outline);
    }
    *rule = (struct rule){0};
}

static void end_thin_run(struct column_marks *marks, int x, uint8_t below, struct rule *rule,
                         struct outline *outline)
{
    if (marks->tones[x] != rule->tone || x - rule->reach.right > DASH_GAP * marks->mm)
        end_rule(marks, rule, outline);
    if (length_of(rule->reach) == 0)
        *rule = (struct rule){{x, x}, marks->tones[x], false};
    rule->distinct |= x > rule->reach.right || below >= rule->tone + CONTRAST;
    rule->reach.right = x + 1;
}

static void end_runs(struct column_marks *marks, const uint8_t *tones, struct outline *outline)
{
    struct rule rule = {0};

    for (int x = 0; x < marks->width; x++) {
        if (marks->tones[x] == PAPER)
            continue;

        const struct run *run = &marks->runs[x];
        bool ends = tones[x] != marks->tones[x];

        if (is_thin(marks, run)) {
            if (ends)
                end_thin_run(marks, x, tones[x], &rule, outline);
            continue;
        }
        if (ends)
            end_tall_run(marks, x, outline);
        if (marks->tones[x] == rule.tone)
            end_rule(marks, &rule, outline);
    }
    end_rule(marks, &rule, outline);
}

/* White that begins as a stroke is white lettering, unless it only rounds off a dot above it. */
static bool begins_white_mark(const struct column_marks *marks, int x, struct reach reach)
{
    const struct run *above = &marks->runs[x];

    if (is_thin(marks, above) && !is_area(marks, length_of(above->first)))
        return false;
    return !is_area(marks, length_of(reach)) || x == reach.left || x == reach.right - 1;
}

static void follow_runs(struct column_marks *marks, struct reach reach, uint8_t tone,
                        struct outline *outline)
{
    for (int x = reach.left; x < reach.right; x++) {
        struct run *run = &marks->runs[x];

        if (marks->tones[x] == tone) {
            run->last = reach;
            if (length_of(reach) < run->narrowest)
                run->narrowest = length_of(reach);
            continue;
        }
        if (tone == PAPER && begins_white_mark(marks, x, reach))
            outline_mark(outline, x, x + 1);
        run->top = marks->y;
        run->first = run->last = reach;
        run->narrowest = length_of(reach);
    }
}

void column_marks_add_row(struct column_marks *marks, const uint8_t *tones, struct outline *outline)
{
    if (memcmp(tones, marks->tones, (size_t)marks->width) != 0) {
        end_runs(marks, tones, outline);
        for (struct reach reach = {0}; reach.right < marks->width; reach.left = reach.right) {
            while (reach.right < marks->width && tones[reach.right] == tones[reach.left])
                reach.right++;
            follow_runs(marks, reach, tones[reach.left], outline);
        }
        memcpy(marks->tones, tones, (size_t)marks->width);
    }
    marks->y++;
}

void column_marks_free(struct column_marks *marks)
{
    free(marks);
}

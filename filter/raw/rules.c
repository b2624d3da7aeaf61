#include "filter/raw/rules.h"

#include "filter/raw/layout.h"
#include "filter/raw/print.h"

enum { THICKNESSES = 3, THICKEST_RULE = 12 };

/* In dots. A double rule is two strokes, with one's thickness between them. */
struct stroke {
    unsigned thickness;
    unsigned step; /* to the second; 0 if there is none */
};

struct box {
    unsigned left;
    unsigned top;
    unsigned right;
    unsigned bottom;
};

/* The styles are thin, medium and thick, and then the same doubled. */
static struct stroke stroke_of(uint8_t operand)
{
    unsigned style = CLAMP(operand, 1, 2 * THICKNESSES) - 1, thickness = 1U << style % THICKNESSES;

    return (struct stroke){thickness, style < THICKNESSES ? 0 : 2 * thickness};
}

void run_rule(struct epson *epson, const struct epson_command *command)
{
    struct stroke stroke = stroke_of(command->operands[5]);
    unsigned one = dots_along(epson, epson_word(command->operands));
    unsigned other = dots_along(epson, epson_word(command->operands + 2));
    unsigned left = MIN(one, other), length = MAX(one, other) + 1 - left;

    if (epson->page.open)
        return;

    struct bitmap rule = bitmap_new(print_area(epson).width, stroke.step + stroke.thickness);

    bitmap_fill(&rule, left, 0, length, stroke.thickness, ESCPOS_BLACK);
    bitmap_fill(&rule, left, stroke.step, length, stroke.thickness, ESCPOS_BLACK);
    print_bitmap(epson, &rule, ANCHOR_FOOT);
    bitmap_free(&rule);
}

void run_vertical_rule(struct epson *epson, const struct epson_command *command)
{
    struct stroke stroke = stroke_of(command->operands[4]);
    struct area area = head_area(epson);
    unsigned width = stroke.step + stroke.thickness;
    unsigned x = dots_along(epson, epson_word(command->operands));
    bool begins = command->operands[2] & 1;

    if (epson->page.open || on_form(epson) || area.width < THICKEST_RULE)
        return;
    x = area.left + MIN(x, area.width - width);
    for (unsigned i = 0; i < width; i++)
        if (!begins)
            dot_clear(epson->writer.rules.ink, x + i);
        else if (i < stroke.thickness || i >= stroke.step)
            dot_set(epson->writer.rules.ink, x + i);
}

static void draw_bar(struct epson *epson, unsigned along, unsigned down, unsigned length,
                     unsigned depth)
{
    static const uint8_t dot = 0x80;
    struct bitmap bar = {BITMAP_ROWS, 1, 1, length, depth, .black = &dot};

    draw_on_page(epson, &bar, along, down);
}

/* A line is a box with no width, or no height. */
static void draw_box(struct epson *epson, struct box box, unsigned thickness)
{
    unsigned length = MAX(box.right + 1 - box.left, thickness);
    unsigned depth = MAX(box.bottom + 1 - box.top, thickness);

    draw_bar(epson, box.left, box.top, length, thickness);
    draw_bar(epson, box.left, box.top + depth - thickness, length, thickness);
    draw_bar(epson, box.left, box.top, thickness, depth);
    draw_bar(epson, box.left + length - thickness, box.top, thickness, depth);
}

static struct box box_of(const struct epson *epson, const uint8_t *operands)
{
    unsigned x[2], y[2];

    for (unsigned i = 0; i < 2; i++) {
        x[i] = MIN(dots_along(epson, epson_word(operands + 4 * i)), PAGE_MAX_ROWS);
        y[i] = MIN(half_rows_down(epson, epson_word(operands + 4 * i + 2)) / 2, PAGE_MAX_ROWS);
    }
    return (struct box){MIN(x[0], x[1]), MIN(y[0], y[1]), MAX(x[0], x[1]), MAX(y[0], y[1])};
}

/* The second stroke of a line is below it or to its right, and that of a box is inside. */
static struct box second_box(struct box box, unsigned step)
{
    if (box.top == box.bottom)
        return (struct box){box.left, box.top + step, box.right, box.bottom + step};
    if (box.left == box.right)
        return (struct box){box.left + step, box.top, box.right + step, box.bottom};
    if (box.right - box.left <= 2 * step || box.bottom - box.top <= 2 * step)
        return box;
    return (struct box){box.left + step, box.top + step, box.right - step, box.bottom - step};
}

void run_page_figure(struct epson *epson, const struct epson_command *command)
{
    struct stroke stroke = stroke_of(command->operands[9]);
    struct box box = box_of(epson, command->operands);

    if (!epson->page.open)
        return;
    if (command->id == EPSON_PAGE_LINE && box.left != box.right && box.top != box.bottom) {
        warn(epson, "a slanting line is skipped, as an Epson would");
        return;
    }
    draw_box(epson, box, stroke.thickness);
    if (stroke.step)
        draw_box(epson, second_box(box, stroke.step), stroke.thickness);
}

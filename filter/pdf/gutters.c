#include "filter/pdf/gutters.h"

enum {
    RULE_DOTS = 4,       /* marks no wider are a vertical rule, or the end of a rule or a tint */
    BORDER_GAP_DOTS = 4, /* enough between such a mark at the very side and the rest */
};

struct span {
    int left;
    int right;
};

struct gutter_list {
    struct gutter {
        int left;
        int width;
        int least;
    } list[MAX_GUTTERS];
    size_t count;
};

static bool is_marked(const struct outline *outline, int x)
{
    return outline->marked[x / 64] >> x % 64 & 1;
}

void outline_mark(struct outline *outline, int left, int right)
{
    for (int x = left < 0 ? 0 : left; x < right && x < OUTLINE_COLUMNS; x++)
        outline->marked[x / 64] |= UINT64_C(1) << x % 64;
}

void outline_finish(struct outline *outline)
{
    int left = (int)outline->box.left;
    int right = (int)outline->box.right;

    for (int x = 0; x < OUTLINE_COLUMNS; x++)
        if (x < left || x >= right)
            outline->marked[x / 64] &= ~(UINT64_C(1) << x % 64);
    outline_mark(outline, left, left + 1);
    outline_mark(outline, right - 1, right);
}

void outline_add(struct outline *outline, const struct outline *more)
{
    outline->box = box_union(outline->box, more->box);
    for (size_t i = 0; i < OUTLINE_COLUMNS / 64; i++)
        outline->marked[i] |= more->marked[i];
}

/* Steps from `*span` to the next group of marks, which ends at a gap wider than `gap`. */
static bool next_span(const struct outline *outline, double gap, struct span *span)
{
    int end = (int)fmin(ceil(outline->box.right), OUTLINE_COLUMNS);
    int x = span->right;

    while (x < end && !is_marked(outline, x))
        x++;
    *span = (struct span){x, x};
    for (; x < end && x - span->right <= gap; x++)
        if (is_marked(outline, x))
            span->right = x + 1;
    return span->right > span->left;
}

static bool is_rule(struct span span)
{
    return span.right - span.left <= RULE_DOTS;
}

unsigned outline_count_cells(const struct outline *outline, double gap)
{
    unsigned count = 0;

    for (struct span span = {0}; next_span(outline, gap, &span);)
        count += !is_rule(span);
    return count;
}

static void list_gutters(const struct outline *outline, double gutter, struct gutter_list *gutters)
{
    struct span span = {0};

    gutters->count = 0;
    if (!next_span(outline, gutter, &span))
        return;
    for (struct span before = span;
         gutters->count < MAX_GUTTERS && next_span(outline, gutter, &span); before = span) {
        bool at_border = (gutters->count == 0 && is_rule(before)) ||
                         (span.right >= outline->box.right && is_rule(span));

        gutters->list[gutters->count++] =
            (struct gutter){before.right, span.left - before.right,
                            at_border ? BORDER_GAP_DOTS : (int)ceil(gutter)};
    }
}

static int excess_of(const struct gutter *gutter, int widest)
{
    int kept = widest > gutter->least ? widest : gutter->least;

    return gutter->width > kept ? gutter->width - kept : 0;
}

static int total_excess(const struct gutter_list *gutters, int widest)
{
    int total = 0;

    for (size_t i = 0; i < gutters->count; i++)
        total += excess_of(&gutters->list[i], widest);
    return total;
}

double gutters_least_width(const struct outline *outline, double gutter)
{
    struct gutter_list gutters;

    list_gutters(outline, gutter, &gutters);
    return box_width(outline->box) - total_excess(&gutters, 0);
}

void gutters_narrow(const struct outline *outline, double gutter, double width, struct cuts *cuts)
{
    struct gutter_list gutters;
    int widest = 0;

    list_gutters(outline, gutter, &gutters);
    for (int step = OUTLINE_COLUMNS; step > 0; step /= 2)
        if (box_width(outline->box) - total_excess(&gutters, widest + step) <= width)
            widest += step;
    cuts->count = 0;
    for (const struct gutter *each = gutters.list; each < gutters.list + gutters.count; each++) {
        int excess = excess_of(each, widest);

        if (excess > 0)
            cuts->list[cuts->count++] =
                (struct cut){(unsigned)(each->left + (each->width - excess) / 2), (unsigned)excess};
    }
}

double cuts_before(const struct cuts *cuts, double x)
{
    double total = 0;

    for (size_t i = 0; i < cuts->count; i++)
        total += fmin(fmax(x - cuts->list[i].left, 0), cuts->list[i].width);
    return total;
}

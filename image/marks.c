/* Each run of dark source pixels inherits the bounds of the runs above that it touches. A run that
 * nothing continues ends a mark. */
#include "image/marks.h"

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    WHITE = 255,
    JOINING = 191, /* a pixel this dark belongs to a mark */
    DARK = 155,    /* and a mark has one this dark */
    LARGEST = 2,   /* target pixels a side; a larger mark covers one of them whole */
    /* More marks than this within reach, or dark surroundings, are the grain of a picture or the
     * dots of a halftone, whose mean is right. */
    CROWD = 4,
    CROWD_REACH = 3,
    DELAY = CROWD_REACH + LARGEST,
    RING = 16, /* rows; more than DELAY + LARGEST + CROWD_REACH */
};

#define ALL_LIGHT UINT64_C(0x8080808080808080)

struct run {
    unsigned start; /* in its own row */
    unsigned end;
    unsigned left; /* of the mark so far */
    unsigned right;
    unsigned top;
    bool branched; /* so it is no point */
    bool continued;
    uint8_t darkest;
    uint8_t color[3]; /* of the darkest pixel */
};

struct marks {
    struct scale_size from;
    struct scale_size to;
    unsigned channels;
    unsigned searched;
    unsigned pushed;
    unsigned pulled;
    struct run *above;
    struct run *runs;
    unsigned above_count;
    uint8_t *rows;
    uint8_t *inks; /* like `rows`: the ink of each mark, and zero elsewhere */
    bool inked[RING];
};

struct marks *marks_new(struct scale_size from, struct scale_size to, unsigned channels)
{
    struct marks *marks = malloc(sizeof *marks);

    if (!marks)
        return NULL;
    *marks = (struct marks){
        .from = from,
        .to = to,
        .channels = channels,
        .above = calloc(from.width / 2 + 1, sizeof *marks->above),
        .runs = calloc(from.width / 2 + 1, sizeof *marks->runs),
        .rows = calloc(to.width, (size_t)RING * channels),
        .inks = calloc(to.width, (size_t)RING * channels),
    };
    if (marks->above && marks->runs && marks->rows && marks->inks)
        return marks;
    marks_free(marks);
    return NULL;
}

static size_t ring_offset(const struct marks *marks, unsigned x, unsigned y)
{
    return ((size_t)(y % RING) * marks->to.width + x) * marks->channels;
}

static inline uint8_t least_light(const uint8_t *pixel, unsigned channels)
{
    uint8_t least = pixel[0];

    for (unsigned channel = 1; channel < channels; channel++)
        least = pixel[channel] < least ? pixel[channel] : least;
    return least;
}

/* Which of eight bytes are above JOINING, by their two high bits: all, some or none. */
static inline uint64_t light_bytes(const uint8_t *bytes)
{
    uint64_t word;

    memcpy(&word, bytes, sizeof word);
    return word & word << 1 & ALL_LIGHT;
}

static unsigned pixel_of(const struct marks *marks, size_t byte)
{
    return (unsigned)(marks->channels == 1 ? byte : byte / 3);
}

static unsigned next_dark_pixel(const struct marks *marks, const uint8_t *row, unsigned x)
{
    const size_t size = (size_t)marks->from.width * marks->channels;
    size_t at = (size_t)x * marks->channels;

    while (at + sizeof(uint64_t) <= size && light_bytes(row + at) == ALL_LIGHT)
        at += sizeof(uint64_t);
    while (at < size && row[at] > JOINING)
        at++;
    return pixel_of(marks, at);
}

static unsigned next_light_pixel(const struct marks *marks, const uint8_t *row, unsigned x)
{
    enum { STEP = 8 };
    const size_t channels = marks->channels;

    for (; x + STEP <= marks->from.width; x += STEP) {
        const uint8_t *bytes = row + x * channels;

        if (light_bytes(bytes) ||
            (channels == 3 && (light_bytes(bytes + STEP) || light_bytes(bytes + 2 * STEP))))
            break;
    }
    while (x < marks->from.width && least_light(row + x * channels, marks->channels) <= JOINING)
        x++;
    return x;
}

static bool is_small(unsigned length, unsigned from, unsigned to)
{
    return (uint64_t)length * to <= (uint64_t)LARGEST * from;
}

static struct run read_run(const struct marks *marks, const uint8_t *row, unsigned start)
{
    const unsigned end = next_light_pixel(marks, row, start);
    struct run run = {start, end, start, end, marks->searched, .darkest = WHITE};

    if (!is_small(end - start, marks->from.width, marks->to.width))
        return run;
    for (size_t x = start; x < end; x++) {
        const uint8_t *pixel = row + x * marks->channels;
        const uint8_t light = least_light(pixel, marks->channels);

        for (unsigned channel = 0; light < run.darkest && channel < marks->channels; channel++)
            run.color[channel] = pixel[channel];
        run.darkest = light < run.darkest ? light : run.darkest;
    }
    return run;
}

static void inherit(struct run *run, struct run *above)
{
    run->left = above->left < run->left ? above->left : run->left;
    run->right = above->right > run->right ? above->right : run->right;
    run->top = above->top < run->top ? above->top : run->top;
    run->branched |= above->branched;
    if (above->darkest < run->darkest) {
        run->darkest = above->darkest;
        memcpy(run->color, above->color, sizeof run->color);
    }
    if (above->continued)
        run->branched = run[-1].branched = true;
    above->continued = true;
}

static unsigned middle(unsigned start, unsigned end, unsigned from, unsigned to)
{
    return (unsigned)(((uint64_t)start + end) * to / (2 * (uint64_t)from));
}

/* The mark keeps its hue. */
static void end_mark(struct marks *marks, const struct run *run)
{
    const struct scale_size from = marks->from, to = marks->to;

    if (run->branched || run->darkest > DARK ||
        !is_small(run->right - run->left, from.width, to.width) ||
        !is_small(marks->searched - run->top, from.height, to.height))
        return;

    const unsigned y = middle(run->top, marks->searched, from.height, to.height);
    uint8_t *ink =
        marks->inks + ring_offset(marks, middle(run->left, run->right, from.width, to.width), y);

    for (unsigned channel = 0; channel < marks->channels; channel++)
        ink[channel] = (uint8_t)((WHITE - run->color[channel]) * WHITE / (WHITE - run->darkest));
    marks->inked[y % RING] = true;
}

static void end_marks(struct marks *marks)
{
    for (unsigned i = 0; i < marks->above_count; i++)
        if (!marks->above[i].continued)
            end_mark(marks, &marks->above[i]);
}

void marks_search_row(struct marks *marks, const uint8_t *row)
{
    struct run *runs = marks->runs, *above = marks->above;
    const unsigned width = marks->from.width;
    unsigned count = 0, first = 0;

    assert(width > 0);
    for (unsigned x = 0; (x = next_dark_pixel(marks, row, x)) < width; count++) {
        struct run *run = &runs[count];

        *run = read_run(marks, row, x);
        x = run->end;
        while (first < marks->above_count && above[first].end < run->start)
            first++;
        for (unsigned i = first; i < marks->above_count && above[i].start <= run->end; i++)
            inherit(run, &above[i]);
    }
    end_marks(marks);
    marks->runs = above;
    marks->above = runs;
    marks->above_count = count;
    if (++marks->searched == marks->from.height)
        end_marks(marks);
}

void marks_push(struct marks *marks, const uint8_t *row)
{
    memcpy(marks->rows + ring_offset(marks, 0, marks->pushed++), row,
           (size_t)marks->to.width * marks->channels);
}

static bool has_mark(const struct marks *marks, unsigned x, unsigned y)
{
    const uint8_t *ink = marks->inks + ring_offset(marks, x, y);

    return ink[0] || (marks->channels == 3 && (ink[1] || ink[2]));
}

/* Places before the first row and column wrap round to large numbers. */
static bool is_texture(const struct marks *marks, unsigned x, unsigned y)
{
    unsigned count = 0, pixels = 0, light = 0;

    for (int dy = -CROWD_REACH; dy <= CROWD_REACH; dy++) {
        for (int dx = -CROWD_REACH; dx <= CROWD_REACH; dx++) {
            if (x + dx >= marks->to.width || y + dy >= marks->to.height)
                continue;
            pixels++;
            count += has_mark(marks, x + dx, y + dy);
            light += least_light(marks->rows + ring_offset(marks, x + dx, y + dy), marks->channels);
        }
    }
    return count > CROWD || light < DARK * pixels;
}

const uint8_t *marks_pull(struct marks *marks)
{
    const unsigned y = marks->pulled, forgotten = y - CROWD_REACH - 1;

    if (y == marks->pushed || (marks->pushed - y <= DELAY && marks->pushed < marks->to.height))
        return NULL;
    if (marks->inked[forgotten % RING])
        memset(marks->inks + ring_offset(marks, 0, forgotten), 0,
               (size_t)marks->to.width * marks->channels);
    marks->inked[forgotten % RING] = false;
    for (unsigned x = 0; marks->inked[y % RING] && x < marks->to.width; x++) {
        const size_t at = ring_offset(marks, x, y);

        if (has_mark(marks, x, y) && !is_texture(marks, x, y))
            for (size_t i = at; i < at + marks->channels; i++)
                marks->rows[i] = WHITE - marks->inks[i];
    }
    marks->pulled++;
    return marks->rows + ring_offset(marks, 0, y);
}

void marks_free(struct marks *marks)
{
    if (!marks)
        return;
    free(marks->above);
    free(marks->runs);
    free(marks->rows);
    free(marks->inks);
    free(marks);
}

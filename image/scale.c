/* Along each axis a source pixel is `to` units long and a target pixel `from` units, so every
 * overlap is a whole number and the result is the exact mean, rounded once. */
#include "image/scale.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "image/marks.h"

enum { WHITE = 255 };

struct scaler {
    struct scale_size from;
    struct scale_size to;
    unsigned channels;
    const uint8_t *source;
    uint32_t source_left; /* units of the source row not yet used */
    uint32_t target_left; /* units that the target row still needs */
    uint32_t *columns;    /* weighted sums of ink down each source column */
    uint8_t *target;
    struct marks *marks; /* NULL unless they are kept */
    bool inked;          /* something is in `columns` */
    bool fast;           /* by SCALE_FAST_FACTOR: every weight is the same, and is left out */
};

struct scaler *scaler_new(struct scale_size from, struct scale_size to, unsigned channels)
{
    struct scaler *scaler = malloc(sizeof *scaler);

    if (!scaler)
        return NULL;
    *scaler = (struct scaler){
        .from = from,
        .to = to,
        .channels = channels,
        .fast = from.width == SCALE_FAST_FACTOR * to.width &&
                from.height == SCALE_FAST_FACTOR * to.height,
        .target_left = from.height,
        .columns = calloc(from.width, channels * sizeof *scaler->columns),
        .target = calloc(to.width, channels),
    };
    if (scaler->columns && scaler->target)
        return scaler;
    scaler_free(scaler);
    return NULL;
}

static bool keeps_size(const struct scaler *scaler)
{
    return scaler->from.width == scaler->to.width && scaler->from.height == scaler->to.height;
}

struct scaler *scaler_new_keeping_marks(struct scale_size from, struct scale_size to,
                                        unsigned channels)
{
    struct scaler *scaler = scaler_new(from, to, channels);

    if (!scaler || keeps_size(scaler) || to.width > from.width || to.height > from.height)
        return scaler;
    scaler->marks = marks_new(from, to, channels);
    if (scaler->marks)
        return scaler;
    scaler_free(scaler);
    return NULL;
}

static uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static bool is_white(const uint8_t *row, size_t size)
{
    return row[0] == WHITE && memcmp(row, row + 1, size - 1) == 0;
}

static inline void add_row(uint32_t *restrict columns, const uint8_t *restrict row, size_t size,
                           uint32_t weight)
{
    for (size_t i = 0; i < size; i++)
        columns[i] += weight * (uint8_t)(WHITE - row[i]);
}

/* Division is slow, and most of a page is flat: the last answer is usually the next. */
static void scale_across(struct scaler *scaler, unsigned channel)
{
    const uint64_t area = (uint64_t)scaler->from.width * scaler->from.height;
    const uint32_t *column = scaler->columns + channel;
    uint32_t column_left = scaler->to.width;
    uint64_t last_sum = 0;
    uint8_t mean = WHITE;

    for (size_t x = 0; x < scaler->to.width; x++) {
        uint32_t needed = scaler->from.width;
        uint64_t sum = 0;

        while (needed > column_left) {
            sum += (uint64_t)column_left * *column;
            needed -= column_left;
            column_left = scaler->to.width;
            column += scaler->channels;
        }
        sum += (uint64_t)needed * *column;
        column_left -= needed;
        if (sum != last_sum)
            mean = (uint8_t)(WHITE - (sum + (area - 1) / 2) / area);
        last_sum = sum;
        scaler->target[x * scaler->channels + channel] = mean;
    }
}

/* Inlined with a constant `channels`, this vectorises. */
static inline void add_up_fours(uint8_t *restrict target, const uint32_t *restrict columns,
                                size_t width, size_t channels)
{
    enum { AREA = SCALE_FAST_FACTOR * SCALE_FAST_FACTOR };

    for (size_t x = 0; x < width; x++) {
#pragma GCC unroll 3
        for (size_t channel = 0; channel < channels; channel++) {
            const uint32_t *four = columns + SCALE_FAST_FACTOR * channels * x + channel;
            const uint32_t sum = four[0] + four[channels] + four[2 * channels] + four[3 * channels];

            target[channels * x + channel] = (uint8_t)(WHITE - (sum + (AREA - 1) / 2) / AREA);
        }
    }
}

static void finish_row(struct scaler *scaler)
{
    if (!scaler->inked) {
        memset(scaler->target, WHITE, (size_t)scaler->to.width * scaler->channels);
        return;
    }
    if (!scaler->fast)
        for (unsigned channel = 0; channel < scaler->channels; channel++)
            scale_across(scaler, channel);
    else if (scaler->channels == 1)
        add_up_fours(scaler->target, scaler->columns, scaler->to.width, 1);
    else
        add_up_fours(scaler->target, scaler->columns, scaler->to.width, 3);
    memset(scaler->columns, 0,
           (size_t)scaler->from.width * scaler->channels * sizeof *scaler->columns);
    scaler->inked = false;
}

void scaler_push(struct scaler *scaler, const uint8_t *row)
{
    scaler->source = row;
    scaler->source_left = scaler->to.height;
    if (scaler->marks)
        marks_search_row(scaler->marks, row);
}

static const uint8_t *next_mean_row(struct scaler *scaler)
{
    const size_t size = (size_t)scaler->from.width * scaler->channels;
    const uint32_t overlap = smaller(scaler->source_left, scaler->target_left);

    if (overlap == 0)
        return NULL;
    scaler->source_left -= overlap;
    if (keeps_size(scaler))
        return scaler->source;
    if (!is_white(scaler->source, size)) {
        if (scaler->fast)
            add_row(scaler->columns, scaler->source, size, 1);
        else
            add_row(scaler->columns, scaler->source, size, overlap);
        scaler->inked = true;
    }
    scaler->target_left -= overlap;
    if (scaler->target_left > 0)
        return NULL;
    finish_row(scaler);
    scaler->target_left = scaler->from.height;
    return scaler->target;
}

const uint8_t *scaler_pull(struct scaler *scaler)
{
    const uint8_t *row;

    if (!scaler->marks)
        return next_mean_row(scaler);
    while (!(row = marks_pull(scaler->marks)) && (row = next_mean_row(scaler)))
        marks_push(scaler->marks, row);
    return row;
}

void scaler_free(struct scaler *scaler)
{
    if (!scaler)
        return;
    marks_free(scaler->marks);
    free(scaler->columns);
    free(scaler->target);
    free(scaler);
}

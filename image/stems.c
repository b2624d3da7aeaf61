/* Each pixel takes one sample more or fewer than its share, or just its share. Of all ways to
 * divide a line so, the one that keeps its ink most concentrated is found by dynamic programming.
 */
#include "image/stems.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "image/unpack.h"

enum {
    MOST_DRIFT = STEMS_FACTOR / 2, /* samples by which a pixel's edge may be out of place */
    DRIFTS = 2 * MOST_DRIFT + 1,
    COMMON_MULTIPLE = (STEMS_FACTOR - 1) * STEMS_FACTOR * (STEMS_FACTOR + 1),
    STRETCH_COST = 2000000, /* half a black sample's score, so that letters keep their shape */
    DRIFT_COST = 40000,     /* a hundredth of a black sample's score: enough to settle ties */
};

/* Rows of ink between blank ones. */
struct line {
    const uint8_t *samples;
    int width; /* in pixels */
    int rows;
    int channels;
};

/* The ink in `count` samples of one channel of a row. Outside the row is paper. */
static int ink_in(const struct line *line, int row, int channel, int start, int count)
{
    const int length = STEMS_FACTOR * line->width;
    const uint8_t *samples = line->samples + (size_t)row * length * line->channels + channel;
    int ink = 0;

    for (int i = start < 0 ? 0 : start; i < start + count && i < length; i++)
        ink += 255 - samples[i * line->channels];
    return ink;
}

static int64_t concentration(const struct line *line, int start, int count)
{
    int64_t sum = 0;

    for (int row = 0; row < line->rows; row++) {
        const int ink = ink_in(line, row, line->channels / 2, start, count);

        sum += (int64_t)ink * ink;
    }
    return sum * (COMMON_MULTIPLE / count);
}

static int edge(int x, int drift)
{
    return STEMS_FACTOR * x + drift - MOST_DRIFT;
}

/* Extends the best division that ends at each drift by pixel `x`, and notes the drift before it. */
static void add_pixel(const struct line *line, int x, int64_t scores[DRIFTS], uint8_t *came_from)
{
    int64_t before[DRIFTS];

    memcpy(before, scores, sizeof before);
    for (int drift = 0; drift < DRIFTS; drift++) {
        scores[drift] = INT64_MIN;
        for (int from = drift > 0 ? drift - 1 : 0; from <= drift + 1 && from < DRIFTS; from++) {
            const int64_t score = before[from] - (drift == from ? 0 : STRETCH_COST) -
                                  (int64_t)DRIFT_COST * abs(drift - MOST_DRIFT) +
                                  concentration(line, edge(x, from), STEMS_FACTOR + drift - from);

            if (score > scores[drift]) {
                scores[drift] = score;
                came_from[drift] = (uint8_t)from;
            }
        }
    }
}

/* The two outer samples count half, since a dot is round. */
static uint8_t pixel_from(const struct line *line, int row, int channel, int start, int count)
{
    const int ink =
        ink_in(line, row, channel, start, count) + ink_in(line, row, channel, start + 1, count - 2);

    assert(count >= STEMS_FACTOR - 1);
    return (uint8_t)(255 - (ink + count - 1) / (2 * count - 2));
}

static void write_column(const struct line *line, int start, int count, uint8_t *out)
{
    for (int row = 0; row < line->rows; row++, out += (size_t)line->width * line->channels)
        for (int channel = 0; channel < line->channels; channel++)
            out[channel] = pixel_from(line, row, channel, start, count);
}

/* Both ends stay in place, so that no ink leaves the page. */
static void fit_line(const struct line *line, uint8_t (*came_from)[DRIFTS], uint8_t *out)
{
    int64_t scores[DRIFTS];

    for (int drift = 0; drift < DRIFTS; drift++)
        scores[drift] = drift == MOST_DRIFT ? 0 : INT64_MIN / 2;
    for (int x = 0; x < line->width; x++)
        add_pixel(line, x, scores, came_from[x]);
    for (int x = line->width - 1, drift = MOST_DRIFT; x >= 0; x--) {
        const int from = came_from[x][drift];

        write_column(line, edge(x, from), STEMS_FACTOR + drift - from,
                     out + (size_t)x * line->channels);
        drift = from;
    }
}

bool stems_fit(uint8_t *pixels, struct scale_size to, unsigned channels)
{
    const size_t row_size = (size_t)to.width * channels, fine_size = STEMS_FACTOR * row_size;
    uint8_t(*came_from)[DRIFTS] = calloc(to.width, sizeof *came_from);
    uint8_t *out = malloc(row_size * to.height);
    const bool done = came_from && out;

    for (unsigned top = 0; done && top < to.height;) {
        struct line line = {pixels + top * fine_size, (int)to.width, 0, (int)channels};

        while (top + line.rows < to.height &&
               find_ink(line.samples + line.rows * fine_size, STEMS_FACTOR * to.width, channels,
                        &(struct pixel_span){0}))
            line.rows++;
        if (line.rows > 0)
            fit_line(&line, came_from, out + top * row_size);
        else
            memset(out + top * row_size, 255, row_size);
        top += line.rows > 0 ? (unsigned)line.rows : 1;
    }
    if (done)
        memcpy(pixels, out, row_size * to.height);
    free(came_from);
    free(out);
    return done;
}

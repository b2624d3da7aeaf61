/* Five bytes choose a format and a size. The rest is a small picture, which is scaled to that size
 * and halftoned. */
#include <stdlib.h>

#include "image/halftone.h"
#include "image/scale.h"

enum { KIND, DARKNESS, WIDTH, HEIGHT, SOURCE_WIDTH, HEADER_SIZE };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static unsigned check_rows(struct halftoner *halftoner, const struct halftone_format *format)
{
    const struct dot_row *row;
    unsigned count = 0;

    for (; (row = halftoner_pull(halftoner)); count++) {
        for (unsigned i = 0; i < DOT_ROW_BYTES; i++) {
            const unsigned pair = (i > 0 ? row->ink[i - 1] << 8 : 0) | row->ink[i];
            const unsigned inside = format->width > 8 * i ? format->width - 8 * i : 0;

            if ((row->color[i] & ~row->ink[i]) || (inside < 8 && (row->ink[i] & 0xff >> inside)) ||
                (halftone_is_impact(format->target) && (pair & pair >> 1)))
                abort();
        }
    }
    return count;
}

static void print(const uint8_t *pixels, struct scale_size from, unsigned height,
                  const struct halftone_format *format)
{
    struct scaler *scaler = scaler_new_keeping_marks(
        from, (struct scale_size){format->width, height}, format->channels);
    struct halftoner *halftoner = halftoner_new(format);
    const uint8_t *row;
    unsigned count = 0;

    for (size_t y = 0; y < from.height; y++) {
        scaler_push(scaler, pixels + y * from.width * format->channels);
        while ((row = scaler_pull(scaler))) {
            halftoner_push(halftoner, row);
            count += check_rows(halftoner, format);
        }
    }
    halftoner_finish(halftoner);
    if (count + check_rows(halftoner, format) != height)
        abort();
    halftoner_free(halftoner);
    scaler_free(scaler);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_SIZE)
        return 0;

    const struct halftone_format format = {
        .width = data[WIDTH] < 250 ? 1 + data[WIDTH] % 48 : DOT_ROW_DOTS - (255 - data[WIDTH]),
        .channels = data[KIND] & 1 ? 3 : 1,
        .target = data[KIND] / 2 % 5,
        .method = data[KIND] / 10 % 3,
        .darkness = data[DARKNESS] % 5 - 2,
    };
    struct scale_size from = {.width = 1 + data[SOURCE_WIDTH] % 48};

    from.height = (unsigned)(size - HEADER_SIZE) / (from.width * format.channels);
    if (from.height > 0)
        print(data + HEADER_SIZE, from, 1 + data[HEIGHT] % 72, &format);
    return 0;
}

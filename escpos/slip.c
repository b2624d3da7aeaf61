#include "escpos/slip.h"

#include "escpos/band.h"
#include "escpos/bytes.h"
#include "escpos/command.h"

enum { FEED_UNITS_PER_ROW = 144 / ESCPOS_SLIP_Y_DPI, LONGEST_FEED = 255 };

/* Bands printed in both directions do not quite line up. */
static void print_one_way(struct escpos_buffer *out, const struct escpos_model *model, bool one_way)
{
    if (escpos_has(model, ESCPOS_HAS_ONE_WAY))
        ESCPOS_PUT(out, ESC, 'U', one_way);
}

static unsigned white_rows_at(const struct dot_row *rows, size_t count)
{
    unsigned white = 0;

    while (white < count && white < LONGEST_FEED && dot_plane_is_empty(rows[white].ink))
        white++;
    return white;
}

size_t escpos_slip_bands(struct escpos_buffer *out, const struct escpos_model *model,
                         const struct dot_row *rows, size_t count)
{
    size_t fed = 0;

    while (count > 0 && dot_plane_is_empty(rows[count - 1].ink))
        count--;
    if (count == 0)
        return 0;
    print_one_way(out, model, true);
    for (unsigned step = 1; step > 0; fed += step) {
        size_t left = count - fed;

        step = white_rows_at(rows + fed, left);
        if (step > 0) {
            ESCPOS_PUT(out, NAK, step);
        } else {
            step = left > SLIP_BAND_ROWS ? SLIP_BAND_ROWS : 0;
            band_put_slip(out, rows + fed, step > 0 ? step : left);
            escpos_print_and_feed(out, step * FEED_UNITS_PER_ROW);
        }
    }
    print_one_way(out, model, false);
    return fed;
}

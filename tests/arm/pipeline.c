/* Takes RGB pixels on standard input through scaling, every kind of halftone and every image
 * command, and writes all the bytes, so that two architectures can be compared. */
#include <stdio.h>
#include <stdlib.h>

#include "escpos/image.h"
#include "escpos/slip.h"
#include "image/halftone.h"
#include "image/scale.h"

enum { WIDTH = 700, HEIGHT = 300, DOTS = 576, ROWS = 247 };

static uint8_t pixels[HEIGHT][3 * WIDTH];
static struct dot_row rows[ROWS];

static void make_dots(const struct halftone_format *format)
{
    struct scale_size from = {WIDTH, HEIGHT};
    struct scaler *scaler =
        scaler_new_keeping_marks(from, (struct scale_size){DOTS, ROWS}, format->channels);
    struct halftoner *halftoner = halftoner_new(format);
    const struct dot_row *dots;
    const uint8_t *scaled;
    size_t count = 0;

    for (size_t y = 0; y < HEIGHT; y++) {
        scaler_push(scaler, pixels[y]);
        while ((scaled = scaler_pull(scaler))) {
            halftoner_push(halftoner, scaled);
            while ((dots = halftoner_pull(halftoner)))
                rows[count++] = *dots;
        }
    }
    halftoner_finish(halftoner);
    while ((dots = halftoner_pull(halftoner)))
        rows[count++] = *dots;
    halftoner_free(halftoner);
    scaler_free(scaler);
}

static void encode_for_receipt(struct escpos_buffer *out, bool two_colors)
{
    const struct escpos_model *model = escpos_model_named("a776");

    for (int command = 0; command <= ESCPOS_IMAGE_COMPACT; command++) {
        struct escpos_image_format format = {model, model->heads, command, two_colors};
        struct escpos_image *image = escpos_image_new(&format, out);

        for (size_t y = 0; y < ROWS; y++)
            escpos_image_add_row(image, &rows[y]);
        escpos_image_flush(image);
        escpos_image_free(image);
    }
}

int main(void)
{
    struct escpos_buffer out = {0};

    if (fread(pixels, sizeof pixels, 1, stdin) != 1)
        return EXIT_FAILURE;
    for (int target = 0; target <= HALFTONE_IMPACT; target++) {
        for (int method = 0; method <= HALFTONE_DIFFUSION; method++) {
            for (unsigned channels = 1; channels <= 3; channels += 2) {
                make_dots(&(struct halftone_format){DOTS, channels, method, target, method - 1});
                if (target == HALFTONE_IMPACT)
                    escpos_slip_bands(&out, escpos_model_named("a776"), rows, ROWS);
                else
                    encode_for_receipt(&out, target != HALFTONE_BLACK);
            }
        }
    }
    fwrite(out.data, 1, out.size, stdout);
    escpos_buffer_free(&out);
    return EXIT_SUCCESS;
}

/* Raster pages through all of rastertoescpos. The first two bytes choose the settings. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "filter/raster/print.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct settings settings_from(const uint8_t *bits)
{
    const struct escpos_model *model = escpos_model_named(bits[0] & 1 ? "a776" : "th420");
    bool on_form = bits[0] & 2;

    return (struct settings){
        .model = model,
        .head = &model->heads[bits[0] >> 2 & 1],
        .station = on_form ? ESCPOS_SLIP : ESCPOS_RECEIPT,
        .image_command = bits[0] >> 3 & 3,
        .color = !on_form && bits[0] & 32,
        .upside_down = bits[0] >> 6 & 1,
        .cut = bits[0] >> 7,
        .trim = bits[1] % 3,
        .halftone = bits[1] / 3 % 3,
        .max_gap_mm = 5,
        .logo = LOGO_NONE,
        .slip_offset_x = bits[1] - 128,
        .slip_offset_y = 128 - bits[1],
        .form = bits[1] & 1 ? (struct form_size){432, 198, bits[1] & 2} : (struct form_size){0},
    };
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;

    struct job job = {.copies = 1, .settings = settings_from(data)};
    int nowhere = open("/dev/null", O_WRONLY);

    if (nowhere < 0 || dup2(nowhere, STDOUT_FILENO) < 0)
        __builtin_trap();
    close(nowhere);
    job.input = memfd_create("raster", 0);
    if (pwrite(job.input, data + 2, size - 2, 0) >= 0)
        raster_print(&job);
    close(job.input);
    return 0;
}

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "image/picture_decoder.h"

struct png_state {
    png_structp png;
    png_infop info;
    bool has_alpha;
    int passes;
    size_t stride;
    uint8_t *rows; /* one, or all if interlaced */
    unsigned next_row;
};

static void on_error(png_structp png, png_const_charp text)
{
    picture_fail_as_damaged(png_get_error_ptr(png), text);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp text)
{
    (void)png;
    (void)text;
}

static void read_bytes(png_structp png, png_bytep data, size_t size)
{
    if (!picture_read(png_get_io_ptr(png), data, size))
        png_longjmp(png, 1);
}

/* Text and profiles are compressed, and could swell to any size for nothing. */
static void skip_needless_chunks(png_structp png)
{
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "pHYs\0eXIf",
                                2);
}

static void read_metadata(struct picture_source *source, const struct png_state *state)
{
    static const char exif_prefix[] = "Exif\0";
    png_uint_32 size = 0;
    png_bytep tiff = NULL;

    source->stored.x_dpi = png_get_x_pixels_per_meter(state->png, state->info) * METRES_PER_INCH;
    source->stored.y_dpi = png_get_y_pixels_per_meter(state->png, state->info) * METRES_PER_INCH;
    if (!png_get_eXIf_1(state->png, state->info, &size, &tiff))
        return;

    uint8_t *exif = malloc(sizeof exif_prefix + size);

    if (!exif)
        return;
    memcpy(exif, exif_prefix, sizeof exif_prefix);
    memcpy(exif + sizeof exif_prefix, tiff, size);
    picture_read_exif(source, exif, sizeof exif_prefix + size);
    free(exif);
}

static bool read_header(struct picture_source *source, struct png_state *state)
{
    struct picture_format *stored = &source->stored;

    png_set_read_fn(state->png, source, read_bytes);
    png_set_user_limits(state->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    skip_needless_chunks(state->png);
    png_read_info(state->png, state->info);
    stored->width = png_get_image_width(state->png, state->info);
    stored->height = png_get_image_height(state->png, state->info);
    if (!picture_check_size(source, stored->width, stored->height))
        return false;
    read_metadata(source, state);

    png_set_expand(state->png);
    png_set_scale_16(state->png);
    state->passes = png_set_interlace_handling(state->png);
    png_read_update_info(state->png, state->info);
    state->has_alpha = png_get_color_type(state->png, state->info) & PNG_COLOR_MASK_ALPHA;
    stored->channels = png_get_channels(state->png, state->info) - state->has_alpha;
    state->stride = png_get_rowbytes(state->png, state->info);
    state->rows = picture_allocate(source, state->passes > 1 ? stored->height : 1, state->stride);
    return state->rows;
}

static bool open_png(struct picture_source *source)
{
    struct png_state *state = source->state = picture_allocate(source, 1, sizeof *state);

    if (!state)
        return false;
    state->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, source, on_error, ignore_warning);
    state->info = png_create_info_struct(state->png);
    if (!state->info)
        return picture_fail(source, "libpng could not start");
    if (setjmp(png_jmpbuf(state->png)))
        return false;
    return read_header(source, state);
}

/* In place: the pixels close up over the alpha samples. */
static void lay_on_white(uint8_t *row, unsigned width, unsigned channels)
{
    const uint8_t *pixel = row;

    for (unsigned x = 0; x < width; x++, pixel += channels + 1) {
        unsigned alpha = pixel[channels];

        for (unsigned channel = 0; channel < channels; channel++)
            *row++ = picture_on_white(pixel[channel], alpha);
    }
}

static const uint8_t *decode_row(const struct picture_format *stored, struct png_state *state)
{
    uint8_t *row = state->rows;

    if (state->passes == 1) {
        png_read_row(state->png, row, NULL);
    } else {
        for (int pass = 0; state->next_row == 0 && pass < state->passes; pass++)
            for (unsigned y = 0; y < stored->height; y++)
                png_read_row(state->png, state->rows + y * state->stride, NULL);
        row += state->next_row++ * state->stride;
    }
    if (state->has_alpha)
        lay_on_white(row, stored->width, stored->channels);
    return row;
}

static const uint8_t *read_png_row(struct picture_source *source)
{
    struct png_state *state = source->state;

    if (setjmp(png_jmpbuf(state->png)))
        return NULL;
    return decode_row(&source->stored, state);
}

static void close_png(struct picture_source *source)
{
    struct png_state *state = source->state;

    if (!state)
        return;
    png_destroy_read_struct(&state->png, &state->info, NULL);
    free(state->rows);
    free(state);
}

const struct picture_decoder picture_png_decoder = {
    {"\x89"}, open_png, read_png_row, close_png, NULL};

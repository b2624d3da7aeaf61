#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "image/picture_decoder.h"

enum {
    EXIF_MARKER = JPEG_APP0 + 1,
    MAX_MARKER_SIZE = 0xffff,
    MAX_SHRINK = 8,
    PIXELS_PER_FINAL_PIXEL = 4, /* shrinking in the decoder is not by area, so leave it the least */
    CMYK_CHANNELS = 4,
};

struct jpeg_state {
    struct jpeg_decompress_struct jpeg; /* first, so that callbacks can find the rest */
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    struct picture_source *source;
    jmp_buf failure;
    uint8_t *row;
};

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_state *state = (struct jpeg_state *)jpeg;
    char text[JMSG_LENGTH_MAX];
    int code = jpeg->err->msg_code;

    jpeg->err->format_message(jpeg, text);
    if (code == JWRN_JPEG_EOF)
        picture_fail_to_read(state->source);
    else if (code == JERR_NO_BACKING_STORE)
        picture_fail_to_hold(state->source);
    else
        picture_fail_as_damaged(state->source, text);
    longjmp(state->failure, 1);
}

/* After these warnings libjpeg would make up the missing pixels. */
static void on_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;

    if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER ||
                      code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        on_error(jpeg);
}

/* Each scan costs a pass over the whole picture, however few bytes it takes. */
static void limit_scans(j_common_ptr jpeg)
{
    struct jpeg_state *state = (struct jpeg_state *)jpeg;

    if (state->jpeg.input_scan_number <= PICTURE_MAX_SCANS)
        return;
    picture_fail(state->source, "the picture has more scans than the limit of %d",
                 PICTURE_MAX_SCANS);
    longjmp(state->failure, 1);
}

static void read_metadata(struct picture_source *source, const struct jpeg_decompress_struct *jpeg)
{
    enum { PER_INCH = 1, PER_CENTIMETRE = 2 };
    static const char exif_prefix[] = "Exif";

    if (jpeg->density_unit == PER_INCH || jpeg->density_unit == PER_CENTIMETRE) {
        double unit = jpeg->density_unit == PER_INCH ? 1 : 2.54;

        source->stored.x_dpi = jpeg->X_density * unit;
        source->stored.y_dpi = jpeg->Y_density * unit;
    }
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next) {
        if (marker->data_length > sizeof exif_prefix &&
            memcmp(marker->data, exif_prefix, sizeof exif_prefix) == 0) {
            picture_read_exif(source, marker->data, marker->data_length);
            return;
        }
    }
}

static unsigned choose_shrink(const struct picture_source *source,
                              const struct jpeg_decompress_struct *jpeg)
{
    unsigned width = picture_is_transposed(source) ? jpeg->image_height : jpeg->image_width;
    unsigned least = source->request.final_width * PIXELS_PER_FINAL_PIXEL;
    unsigned shrink = 1;

    while (least && shrink < MAX_SHRINK && width / (2 * shrink) >= least)
        shrink *= 2;
    return shrink;
}

static bool read_header(struct picture_source *source, struct jpeg_state *state)
{
    struct jpeg_decompress_struct *jpeg = &state->jpeg;
    struct picture_format *stored = &source->stored;

    jpeg_create_decompress(jpeg);
    jpeg->mem->max_memory_to_use = (long)PICTURE_MAX_HELD_MIB << 20;
    state->progress.progress_monitor = limit_scans;
    jpeg->progress = &state->progress;
    jpeg_stdio_src(jpeg, source->file);
    jpeg_save_markers(jpeg, EXIF_MARKER, MAX_MARKER_SIZE);
    jpeg_read_header(jpeg, TRUE);
    if (!picture_check_size(source, jpeg->image_width, jpeg->image_height))
        return false;
    if (jpeg->out_color_space == JCS_UNKNOWN)
        return picture_fail(source, "the picture is neither grey, RGB nor CMYK");
    read_metadata(source, jpeg);

    jpeg->scale_denom = choose_shrink(source, jpeg);
    jpeg_start_decompress(jpeg);
    *stored = (struct picture_format){
        jpeg->output_width, jpeg->output_height, jpeg->output_components == 1 ? 1 : 3,
        stored->x_dpi / jpeg->scale_denom, stored->y_dpi / jpeg->scale_denom};
    state->row = picture_allocate(source, jpeg->output_width, (size_t)jpeg->output_components);
    return state->row;
}

static bool open_jpeg(struct picture_source *source)
{
    struct jpeg_state *state = source->state = picture_allocate(source, 1, sizeof *state);

    if (!state)
        return false;
    state->source = source;
    state->jpeg.err = jpeg_std_error(&state->errors);
    state->errors.error_exit = on_error;
    state->errors.emit_message = on_message;
    if (setjmp(state->failure))
        return false;
    return read_header(source, state);
}

/* In place. Adobe's programs store the inks inverted, and everyone who writes CMYK follows them. */
static void cmyk_to_rgb(uint8_t *row, unsigned width)
{
    const uint8_t *pixel = row;

    for (unsigned x = 0; x < width; x++, pixel += CMYK_CHANNELS) {
        unsigned light = pixel[CMYK_CHANNELS - 1];

        for (unsigned channel = 0; channel < 3; channel++)
            *row++ = (uint8_t)((pixel[channel] * light + 127) / 255);
    }
}

static const uint8_t *read_jpeg_row(struct picture_source *source)
{
    struct jpeg_state *state = source->state;

    if (setjmp(state->failure))
        return NULL;
    jpeg_read_scanlines(&state->jpeg, &state->row, 1);
    if (state->jpeg.out_color_space == JCS_CMYK)
        cmyk_to_rgb(state->row, state->jpeg.output_width);
    return state->row;
}

static void close_jpeg(struct picture_source *source)
{
    struct jpeg_state *state = source->state;

    if (!state)
        return;
    jpeg_destroy_decompress(&state->jpeg);
    free(state->row);
    free(state);
}

const struct picture_decoder picture_jpeg_decoder = {
    {"\xff"}, open_jpeg, read_jpeg_row, close_jpeg, NULL};

/* Windows and OS/2 bitmaps. The libraries that read every kind bring a desktop toolkit along. */
#include <stdlib.h>
#include <string.h>

#include "image/picture_decoder.h"

/* Offsets in the file. */
enum {
    PIXELS_AT = 10,
    INFO_AT = 14,
    WIDTH_AT = 18,
    CORE_HEIGHT_AT = 20,
    CORE_BITS_AT = 24,
    HEIGHT_AT = 22,
    BITS_AT = 28,
    COMPRESSION_AT = 30,
    X_RESOLUTION_AT = 38,
    Y_RESOLUTION_AT = 42,
    COLORS_AT = 46,
    MASKS_AT = 54,
};

enum { CORE_INFO_SIZE = 12, INFO_SIZE_WITH_ALPHA = 56, LARGEST_INFO_SIZE = 124 };
enum { UNCOMPRESSED = 0, RLE8 = 1, RLE4 = 2, BIT_FIELDS = 3, ALPHA_BIT_FIELDS = 6 };
enum { RLE_END_OF_ROW, RLE_END, RLE_SKIP };
enum { ALPHA = 3, FIELDS };

struct bmp_state {
    uint8_t header[INFO_AT + LARGEST_INFO_SIZE]; /* zeros past its end */
    uint32_t info_size;
    uint32_t compression;
    unsigned bits;
    bool top_down;
    struct palette palette;
    uint32_t masks[FIELDS];
    size_t line_size;
    uint8_t *line;
    uint8_t *rows; /* one, or all if run-length encoded */
    unsigned next_row;
};

static uint32_t number_at(const uint8_t *bytes, unsigned size)
{
    uint32_t number = 0;

    while (size--)
        number = number << 8 | bytes[size];
    return number;
}

static bool is_run_length_encoded(const struct bmp_state *state)
{
    return state->compression == RLE8 || state->compression == RLE4;
}

static bool check_kind(struct picture_source *source, const struct bmp_state *state)
{
    const unsigned bits = state->bits;
    const uint32_t compression = state->compression;
    const bool fields = compression == BIT_FIELDS || compression == ALPHA_BIT_FIELDS;

    if ((compression == UNCOMPRESSED &&
         (bits == 1 || bits == 2 || bits == 4 || bits == 8 || bits == 24)) ||
        ((compression == UNCOMPRESSED || fields) && (bits == 16 || bits == 32)) ||
        (compression == RLE8 && bits == 8) || (compression == RLE4 && bits == 4))
        return true;
    return picture_fail(source, "this kind of BMP cannot be read (compression %u, %u bits a pixel)",
                        compression, bits);
}

static bool read_header(struct picture_source *source, struct bmp_state *state)
{
    const uint8_t *header = state->header;

    if (!picture_read(source, state->header, WIDTH_AT))
        return false;
    state->info_size = number_at(header + INFO_AT, 4);
    if (state->info_size < CORE_INFO_SIZE || state->info_size > LARGEST_INFO_SIZE)
        return picture_fail_as_damaged(source, "its BMP header is not valid");
    if (!picture_read(source, state->header + WIDTH_AT, INFO_AT + state->info_size - WIDTH_AT))
        return false;

    const bool core = state->info_size == CORE_INFO_SIZE;
    const uint32_t height =
        core ? number_at(header + CORE_HEIGHT_AT, 2) : number_at(header + HEIGHT_AT, 4);

    state->top_down = height > INT32_MAX;
    state->bits = number_at(header + (core ? CORE_BITS_AT : BITS_AT), 2);
    state->compression = number_at(header + COMPRESSION_AT, 4);
    source->stored = (struct picture_format){
        number_at(header + WIDTH_AT, core ? 2 : 4), state->top_down ? 0 - height : height, 3,
        (int32_t)number_at(header + X_RESOLUTION_AT, 4) * METRES_PER_INCH,
        (int32_t)number_at(header + Y_RESOLUTION_AT, 4) * METRES_PER_INCH};
    return check_kind(source, state) &&
           picture_check_size(source, source->stored.width, source->stored.height);
}

static bool read_palette(struct picture_source *source, struct bmp_state *state)
{
    const unsigned entry_size = state->info_size == CORE_INFO_SIZE ? 3 : 4;
    const uint32_t used = number_at(state->header + COLORS_AT, 4), most = 1U << state->bits;
    const uint32_t room =
        (number_at(state->header + PIXELS_AT, 4) - INFO_AT - state->info_size) / entry_size;

    for (unsigned i = 0; i < (used > 0 && used < most ? used : most) && i < room; i++) {
        uint8_t entry[4];

        if (!picture_read(source, entry, entry_size))
            return false;
        memcpy(state->palette.colors[i], (uint8_t[]){entry[2], entry[1], entry[0]}, 3);
    }
    source->stored.channels = palette_channels(&state->palette);
    return true;
}

/* The masks have one place, whether the header is long enough to include them or not. */
static bool read_masks(struct picture_source *source, struct bmp_state *state)
{
    static const uint32_t five_bits[FIELDS] = {0x7c00, 0x3e0, 0x1f};
    static const uint32_t eight_bits[FIELDS] = {0xff0000, 0xff00, 0xff};
    const bool has_alpha =
        state->compression == ALPHA_BIT_FIELDS || state->info_size >= INFO_SIZE_WITH_ALPHA;
    uint8_t bytes[sizeof state->masks] = {0};

    if (state->compression == UNCOMPRESSED) {
        memcpy(state->masks, state->bits == 16 ? five_bits : eight_bits, sizeof state->masks);
        return true;
    }
    if (!picture_seek(source, MASKS_AT) ||
        !picture_read(source, bytes, sizeof bytes - (has_alpha ? 0 : 4)))
        return false;
    for (size_t field = 0; field < FIELDS; field++)
        state->masks[field] = number_at(bytes + 4 * field, 4);
    return true;
}

static bool read_line(struct picture_source *source, struct bmp_state *state, unsigned index)
{
    const uint64_t stride = (state->line_size + 3) / 4 * 4;

    return picture_seek(source, number_at(state->header + PIXELS_AT, 4) + index * stride) &&
           picture_read(source, state->line, state->line_size);
}

static uint32_t pixel_at(const struct bmp_state *state, size_t x)
{
    return number_at(state->line + x * state->bits / 8, state->bits / 8);
}

/* Some programs declare an alpha field and leave it zero, which would print nothing. */
static bool drop_unused_alpha(struct picture_source *source, struct bmp_state *state)
{
    for (unsigned y = 0; state->masks[ALPHA] && y < source->stored.height; y++) {
        if (!read_line(source, state, y))
            return false;
        for (unsigned x = 0; x < source->stored.width; x++)
            if (pixel_at(state, x) & state->masks[ALPHA])
                return true;
    }
    state->masks[ALPHA] = 0;
    return true;
}

static const uint8_t *color_at(const struct bmp_state *state, const uint8_t *indexes, unsigned x)
{
    const unsigned bit = x * state->bits;

    return state->palette
        .colors[indexes[bit / 8] >> (8 - state->bits - bit % 8) & ((1U << state->bits) - 1)];
}

/* Returns the column after them. Pixels past the end of the row are padding. */
static uint64_t put_run(const struct picture_format *stored, struct bmp_state *state, uint64_t x,
                        uint64_t y, const uint8_t *indexes, unsigned count)
{
    for (unsigned i = 0; i < count && x + i < stored->width; i++)
        memcpy(state->rows + (y * stored->width + x + i) * stored->channels,
               color_at(state, indexes, i), stored->channels);
    return x + count;
}

/* Pixels that the runs skip stay white. */
static bool read_runs(struct picture_source *source, struct bmp_state *state)
{
    const struct picture_format *stored = &source->stored;
    uint8_t code[2], data[UINT8_MAX + 1];

    memset(state->rows, 255, (size_t)stored->width * stored->height * stored->channels);
    for (uint64_t x = 0, y = 0; y < stored->height;) {
        if (!picture_read(source, code, sizeof code))
            return false;
        if (code[0] > 0) {
            memset(data, code[1], code[0]);
            x = put_run(stored, state, x, y, data, code[0]);
        } else if (code[1] == RLE_END_OF_ROW) {
            x = 0;
            y++;
        } else if (code[1] == RLE_END) {
            break;
        } else if (code[1] == RLE_SKIP) {
            if (!picture_read(source, data, 2))
                return false;
            x += data[0];
            y += data[1];
        } else {
            if (!picture_read(source, data, (code[1] * state->bits + 15) / 16 * 2))
                return false;
            x = put_run(stored, state, x, y, data, code[1]);
        }
    }
    return true;
}

static bool open_bmp(struct picture_source *source)
{
    struct bmp_state *state = source->state = picture_allocate(source, 1, sizeof *state);
    const struct picture_format *stored = &source->stored;

    if (!state || !read_header(source, state) ||
        !(state->bits <= 8 ? read_palette(source, state) : read_masks(source, state)))
        return false;
    state->line_size = ((size_t)stored->width * state->bits + 7) / 8;
    state->line = picture_allocate(source, 1, state->line_size);
    state->rows = picture_allocate(source, is_run_length_encoded(state) ? stored->height : 1,
                                   (size_t)stored->width * stored->channels);
    if (!state->line || !state->rows)
        return false;
    if (!is_run_length_encoded(state))
        return drop_unused_alpha(source, state);
    return picture_seek(source, number_at(state->header + PIXELS_AT, 4)) &&
           read_runs(source, state);
}

/* From 0 to 255; a field that is absent is full. */
static unsigned field_value(uint32_t pixel, uint32_t mask)
{
    return mask ? (unsigned)((UINT64_C(255) * (pixel & mask) + mask / 2) / mask) : 255;
}

static void unpack_fields(const struct bmp_state *state, unsigned x, uint8_t *rgb)
{
    const uint32_t pixel = pixel_at(state, x);
    const unsigned alpha = field_value(pixel, state->masks[ALPHA]);

    for (unsigned channel = 0; channel < 3; channel++)
        rgb[channel] = picture_on_white(field_value(pixel, state->masks[channel]), alpha);
}

static const uint8_t *read_bmp_row(struct picture_source *source)
{
    struct bmp_state *state = source->state;
    const struct picture_format *stored = &source->stored;
    const size_t channels = stored->channels;
    const unsigned y = state->next_row++;
    const unsigned index = state->top_down ? y : stored->height - 1 - y;

    if (is_run_length_encoded(state))
        return state->rows + index * channels * stored->width;
    if (!read_line(source, state, index))
        return NULL;
    for (unsigned x = 0; x < stored->width; x++) {
        if (state->bits <= 8)
            memcpy(state->rows + x * channels, color_at(state, state->line, x), channels);
        else
            unpack_fields(state, x, state->rows + x * channels);
    }
    return state->rows;
}

static void close_bmp(struct picture_source *source)
{
    struct bmp_state *state = source->state;

    if (!state)
        return;
    free(state->line);
    free(state->rows);
    free(state);
}

const struct picture_decoder picture_bmp_decoder = {
    {"BM"}, open_bmp, read_bmp_row, close_bmp, NULL};

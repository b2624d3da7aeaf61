/* Of an animation only the first frame is read, as when a browser prints it. */
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "image/picture_decoder.h"

struct gif_state {
    GifFileType *gif;
    struct palette palette;
    GifPixelType *indexes; /* one row of the frame, or all if it is interlaced */
    uint8_t *row;
    int next_row;
};

static int read_bytes(GifFileType *gif, GifByteType *data, int size)
{
    const struct picture_source *source = gif->UserData;

    return (int)fread(data, 1, (size_t)size, source->file);
}

static bool fail(struct picture_source *source, int code)
{
    const char *text = GifErrorString(code);

    if (feof(source->file) || ferror(source->file))
        return picture_fail_to_read(source);
    return picture_fail_as_damaged(source, text ? text : "giflib cannot read it");
}

static bool read_extension(GifFileType *gif, GraphicsControlBlock *control)
{
    GifByteType *block;
    int code;

    if (!DGifGetExtension(gif, &code, &block))
        return false;
    if (block && code == GRAPHICS_EXT_FUNC_CODE)
        DGifExtensionToGCB(block[0], block + 1, control);
    while (block)
        if (!DGifGetExtensionNext(gif, &block))
            return false;
    return true;
}

static bool find_frame(struct picture_source *source, GifFileType *gif,
                       GraphicsControlBlock *control)
{
    GifRecordType type;

    while (DGifGetRecordType(gif, &type)) {
        if (type == IMAGE_DESC_RECORD_TYPE)
            return DGifGetImageDesc(gif) || fail(source, gif->Error);
        if (type != EXTENSION_RECORD_TYPE)
            return picture_fail_as_damaged(source, "it has no frame");
        if (!read_extension(gif, control))
            break;
    }
    return fail(source, gif->Error);
}

static bool read_palette(struct picture_source *source, struct gif_state *state, int transparent)
{
    const GifFileType *gif = state->gif;
    const ColorMapObject *map = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;

    if (!map)
        return picture_fail_as_damaged(source, "it has no colour table");
    for (int i = 0; i < map->ColorCount; i++)
        memcpy(state->palette.colors[i],
               (uint8_t[]){map->Colors[i].Red, map->Colors[i].Green, map->Colors[i].Blue}, 3);
    if (transparent != NO_TRANSPARENT_COLOR)
        memset(state->palette.colors[transparent], 255, 3);
    source->stored.channels = palette_channels(&state->palette);
    return true;
}

/* A frame that overhangs its screen widens it. */
static bool read_size(struct picture_source *source, const GifFileType *gif)
{
    const GifImageDesc *frame = &gif->Image;
    const int right = frame->Left + frame->Width, bottom = frame->Top + frame->Height;

    source->stored.width = (unsigned)(right > gif->SWidth ? right : gif->SWidth);
    source->stored.height = (unsigned)(bottom > gif->SHeight ? bottom : gif->SHeight);
    return picture_check_size(source, (unsigned)frame->Width, (unsigned)frame->Height) &&
           picture_check_size(source, source->stored.width, source->stored.height);
}

static bool open_gif(struct picture_source *source)
{
    struct gif_state *state = source->state = picture_allocate(source, 1, sizeof *state);
    GraphicsControlBlock control = {.TransparentColor = NO_TRANSPARENT_COLOR};
    int code = 0;

    if (!state)
        return false;
    state->gif = DGifOpen(source, read_bytes, &code);
    if (!state->gif)
        return fail(source, code);
    if (!find_frame(source, state->gif, &control) || !read_size(source, state->gif) ||
        !read_palette(source, state, control.TransparentColor))
        return false;

    const GifImageDesc *frame = &state->gif->Image;

    state->indexes = picture_allocate(source, frame->Interlace ? frame->Height : 1, frame->Width);
    state->row = picture_allocate(source, source->stored.width, source->stored.channels);
    return state->indexes && state->row;
}

static bool read_interlaced(struct gif_state *state)
{
    static const struct {
        int first;
        int step;
    } passes[] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}};
    const GifImageDesc *frame = &state->gif->Image;

    for (size_t i = 0; i < sizeof passes / sizeof *passes; i++)
        for (int y = passes[i].first; y < frame->Height; y += passes[i].step)
            if (!DGifGetLine(state->gif, state->indexes + (size_t)y * frame->Width, frame->Width))
                return false;
    return true;
}

static const GifPixelType *read_frame_row(struct gif_state *state, int y)
{
    const GifImageDesc *frame = &state->gif->Image;

    if (!frame->Interlace)
        return DGifGetLine(state->gif, state->indexes, frame->Width) ? state->indexes : NULL;
    return y > 0 || read_interlaced(state) ? state->indexes + (size_t)y * frame->Width : NULL;
}

static const uint8_t *read_gif_row(struct picture_source *source)
{
    struct gif_state *state = source->state;
    const GifImageDesc *frame = &state->gif->Image;
    const size_t channels = source->stored.channels;
    const int y = state->next_row++ - frame->Top;

    memset(state->row, 255, source->stored.width * channels);
    if (y < 0 || y >= frame->Height)
        return state->row;

    const GifPixelType *indexes = read_frame_row(state, y);

    if (!indexes) {
        fail(source, state->gif->Error);
        return NULL;
    }
    for (int x = 0; x < frame->Width; x++)
        memcpy(state->row + (frame->Left + x) * channels, state->palette.colors[indexes[x]],
               channels);
    return state->row;
}

static void close_gif(struct picture_source *source)
{
    struct gif_state *state = source->state;

    if (!state)
        return;
    if (state->gif)
        DGifCloseFile(state->gif, NULL);
    free(state->indexes);
    free(state->row);
    free(state);
}

const struct picture_decoder picture_gif_decoder = {
    {"GIF8"}, open_gif, read_gif_row, close_gif, NULL};

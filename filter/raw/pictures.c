#include "filter/raw/pictures.h"

#include <string.h>

#include "filter/raw/print.h"

enum {
    TALL_BAND = 32, /* the bits of ESC *'s mode */
    DENSE_BAND = 1,
    ONE_TONE = 48,
    FIRST_COLOR = 49,
    SECOND_COLOR = 50,
};

static uint32_t tripled(uint8_t byte)
{
    uint32_t dots = 0;

    for (unsigned bit = 0; bit < 8; bit++)
        dots |= (byte >> bit & 1) * 7U << 3 * bit;
    return dots;
}

void run_column_image(struct epson *epson, const struct epson_command *command)
{
    struct text_line *line = &epson->line;
    unsigned mode = command->operands[0], end = print_area(epson).width;
    size_t step = mode & TALL_BAND ? 3 : 1;
    uint32_t lost = 0;

    line->band_is_red = epson->modes.style.red;
    for (const uint8_t *data = command->data; data < command->data + command->data_size;
         data += step) {
        uint32_t dots =
            step == 1 ? tripled(*data) : (uint32_t)data[0] << 16 | data[1] << 8 | data[2];

        for (unsigned i = mode & DENSE_BAND; i < 2; i++)
            if (line->x < end)
                text_line_add_column(line, dots);
            else
                lost |= dots;
    }
    if (lost)
        warn(epson, "a picture is cut off at %u dots, as an Epson would", end);
}

/* A job that stops inside the picture still gets the rows that are whole. */
void run_raster_image(struct epson *epson, const struct epson_command *command)
{
    unsigned scale = epson_selector(command->operands[0]);
    unsigned x = epson_word(command->operands + 1), y = epson_word(command->operands + 3);
    struct bitmap bitmap = {BITMAP_COLUMNS,        x, 8 * y, 1 + (scale & 1), 1 + (scale >> 1 & 1),
                            .black = command->data};

    if (command->id == EPSON_RASTER_IMAGE) {
        bitmap.layout = BITMAP_ROWS;
        bitmap.width = 8 * x;
        bitmap.height = x ? command->data_size / x : 0;
    }
    if (epson->modes.style.red)
        bitmap.red = g_steal_pointer(&bitmap.black);
    if (scale > 3)
        warn_out_of_range(epson, command);
    else
        print_bitmap(epson, &bitmap, ANCHOR_FOOT);
}

static void keep(struct epson *epson, enum memory memory, unsigned key, const struct bitmap *bitmap)
{
    if (!store_put(&epson->store, memory, key, bitmap))
        warn(epson, "a picture is skipped, since a job may store only %d of them, in %d MiB",
             STORE_MAX_PICTURES, STORE_MAX_MIB);
}

/* From the operands that end with the width and height. */
static struct bitmap sized_bitmap(const struct epson_command *command, bool by_rows)
{
    const uint8_t *end = command->operands + command->operand_count;

    return (struct bitmap){by_rows ? BITMAP_ROWS : BITMAP_COLUMNS, epson_word(end - 4),
                           epson_word(end - 2), .x_scale = 1, .y_scale = 1};
}

static bool is_scale(unsigned operand)
{
    return operand == 1 || operand == 2;
}

/* A picture of several tones comes as planes, of which the first weighs most and is kept. */
void run_buffer(struct epson *epson, const struct epson_command *command)
{
    const uint8_t *operands = command->operands;
    struct bitmap bitmap = sized_bitmap(command, command->id == EPSON_BUFFER_ROWS);
    unsigned color = operands[3];

    if (!is_scale(operands[1]) || !is_scale(operands[2]) ||
        command->data_size < bitmap_plane_size(&bitmap)) {
        warn_out_of_range(epson, command);
        return;
    }
    if (operands[0] != ONE_TONE && color != FIRST_COLOR)
        return;
    bitmap.x_scale = operands[1];
    bitmap.y_scale = operands[2];
    *(color == SECOND_COLOR ? &bitmap.red : &bitmap.black) = command->data;
    keep(epson, MEMORY_BUFFER, color == SECOND_COLOR, &bitmap);
}

void run_print_buffer(struct epson *epson, const struct epson_command *command)
{
    const struct bitmap *black = store_get(&epson->store, MEMORY_BUFFER, false);
    const struct bitmap *red = store_get(&epson->store, MEMORY_BUFFER, true);

    (void)command;
    if (black && red && black->layout == red->layout && black->width == red->width &&
        black->height == red->height) {
        struct bitmap both = *black;

        both.red = red->red;
        print_bitmap(epson, &both, ANCHOR_FOOT);
    } else {
        if (black)
            print_bitmap(epson, black, ANCHOR_FOOT);
        if (red)
            print_bitmap(epson, red, ANCHOR_FOOT);
    }
    store_empty(&epson->store, MEMORY_BUFFER);
}

void run_define_image(struct epson *epson, const struct epson_command *command)
{
    const uint8_t *size = command->operands;

    keep(epson, MEMORY_IMAGE, 0,
         &(struct bitmap){BITMAP_COLUMNS, 8 * size[0], 8 * size[1], 1, 1, .black = command->data});
}

void run_define_logos(struct epson *epson, const struct epson_command *command)
{
    const uint8_t *data = command->data;

    store_empty(&epson->store, MEMORY_LOGOS);
    for (unsigned number = 1; number <= command->operands[0]; number++) {
        struct bitmap bitmap = {
            BITMAP_COLUMNS,   8 * epson_word(data), 8 * epson_word(data + 2), 1, 1,
            .black = data + 4};

        keep(epson, MEMORY_LOGOS, number, &bitmap);
        data = bitmap.black + bitmap_plane_size(&bitmap);
    }
}

/* The data is a colour's number and then its plane, for each colour. */
void run_define_graphics(struct epson *epson, const struct epson_command *command)
{
    enum epson_id id = command->id;
    bool in_ram = id == EPSON_DEFINE_RAM_ROWS || id == EPSON_DEFINE_RAM_COLUMNS;
    struct bitmap bitmap =
        sized_bitmap(command, id == EPSON_DEFINE_RAM_ROWS || id == EPSON_DEFINE_FLASH_ROWS);
    size_t size = 1 + bitmap_plane_size(&bitmap);

    for (size_t at = 0; at + size <= command->data_size; at += size)
        if (command->data[at] == FIRST_COLOR)
            bitmap.black = command->data + at + 1;
        else if (command->data[at] == SECOND_COLOR && command->operands[0] == ONE_TONE)
            bitmap.red = command->data + at + 1;
    if (bitmap.black || bitmap.red)
        keep(epson, in_ram ? MEMORY_RAM : MEMORY_FLASH, epson_word(command->operands + 1), &bitmap);
    else
        warn_out_of_range(epson, command);
}

/* Epson takes one bit a pixel, uncompressed, with the last row first. */
void run_define_bmp(struct epson *epson, const struct epson_command *command)
{
    enum { PIXELS_AT = 10, WIDTH = 18, HEIGHT = 22, DEPTH = 28, PALETTE = 54, HEADER = 62 };
    const uint8_t *file = command->data;

    if (command->data_size < HEADER || epson_word(file + DEPTH) != 1) {
        warn(epson, "%s holds no BMP file of one bit a pixel, and is skipped", command->name);
        return;
    }

    struct bitmap bitmap = {BITMAP_ROWS, epson_word(file + WIDTH), epson_word(file + HEIGHT),
                            .x_scale = 1, .y_scale = 1};
    size_t start = epson_word(file + PIXELS_AT), stride = (bitmap.width + 31) / 32 * 4;
    size_t row_size = (bitmap.width + 7) / 8;
    uint8_t flip = file[PALETTE + 1] < file[PALETTE + 5] ? 0xff : 0; /* if a clear bit is dark */

    if (start + (uint64_t)stride * bitmap.height > command->data_size) {
        warn_out_of_range(epson, command);
        return;
    }

    g_autofree uint8_t *rows = g_malloc(bitmap_plane_size(&bitmap));

    for (size_t i = 0; i < bitmap_plane_size(&bitmap); i++)
        rows[i] = file[start + (bitmap.height - 1 - i / row_size) * stride + i % row_size] ^ flip;
    bitmap.black = rows;
    keep(epson, command->id == EPSON_DEFINE_RAM_BMP ? MEMORY_RAM : MEMORY_FLASH,
         epson_word(command->operands), &bitmap);
}

void run_delete_graphics(struct epson *epson, const struct epson_command *command)
{
    bool in_ram = command->id == EPSON_DELETE_RAM || command->id == EPSON_DELETE_ALL_RAM;
    enum memory memory = in_ram ? MEMORY_RAM : MEMORY_FLASH;

    if (command->operand_count)
        store_delete(&epson->store, memory, epson_word(command->operands));
    else
        store_empty(&epson->store, memory);
}

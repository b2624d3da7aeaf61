#include "virtual/graphics.h"

#include "virtual/bmp.h"
#include "virtual/logos.h"
#include "virtual/picture.h"
#include "virtual/report.h"
#include "virtual/store.h"

enum function {
    PRINT = 2,
    PRINT_DIGIT = 50,
    DELETE_ALL = 65, /* these five are for flash */
    DELETE,
    DEFINE_ROWS,
    DEFINE_COLUMNS,
    PRINT_KEY,
    FOR_RAM = 16, /* added to them */
    LOAD_ROWS = 112,
    LOAD_COLUMNS,
};

enum { MONOCHROME = '0', FIRST_COLOR = '1', SECOND_COLOR = '2' };

static size_t plane_size(struct cell size, bool in_columns)
{
    return in_columns ? (size_t)size.width * ((size.height + 7) / 8)
                      : (size_t)(size.width + 7) / 8 * size.height;
}

/* Of a picture in several tones, only the darkest plane is drawn. */
static void load_plane(struct bitmap *picture, const uint8_t *bits, bool in_columns, uint8_t tone,
                       uint8_t color)
{
    if (color == FIRST_COLOR || (color == SECOND_COLOR && tone == MONOCHROME))
        (in_columns ? bitmap_load_columns : bitmap_load_rows)(
            picture, bits, color == FIRST_COLOR ? INK_BLACK : INK_COLOR);
}

static bool check_length(struct printer *printer, size_t least, size_t most)
{
    return check_range(printer, "the length", printer->command->data_size, MIN(least, UINT_MAX),
                       MIN(most, UINT_MAX));
}

/* The data is m fn a bx by c xL xH yL yH, and then the dots. Each colour comes by itself. */
static void load(struct printer *printer, const uint8_t *data, bool in_columns)
{
    enum { TONE = 2, X_SCALE, Y_SCALE, COLOR, WIDTH, HEIGHT = 8, HEADER = 10 };
    struct bitmap *graphics = &printer->graphics;

    if (!check_length(printer, HEADER + 1, ESCPOS_MAX_COMMAND) ||
        !check_range(printer, "bx", data[X_SCALE], 1, 2) ||
        !check_range(printer, "by", data[Y_SCALE], 1, 2) ||
        !check_range(printer, "c", data[COLOR], FIRST_COLOR, '4'))
        return;

    struct cell size = {escpos_word(data + WIDTH), escpos_word(data + HEIGHT)};
    size_t length = HEADER + plane_size(size, in_columns);

    if (!check_length(printer, length, length))
        return;
    if (graphics->width != size.width || graphics->rows != size.height)
        bitmap_clear(graphics);
    graphics->width = size.width;
    graphics->rows = size.height;
    load_plane(graphics, data + HEADER, in_columns, data[TONE], data[COLOR]);
    printer->graphics_x_scale = data[X_SCALE];
    printer->graphics_y_scale = data[Y_SCALE];
}

/* The data is m fn a k1 k2 b xL xH yL yH, and then b times a colour and its dots. */
static void define(struct printer *printer, enum store store, const uint8_t *data, bool in_columns)
{
    enum { TONE = 2, KEY, PLANES = 5, WIDTH, HEIGHT = 8, HEADER = 10 };

    if (!check_length(printer, HEADER + 2, ESCPOS_MAX_COMMAND))
        return;

    struct cell size = {escpos_word(data + WIDTH), escpos_word(data + HEIGHT)};
    size_t step = 1 + plane_size(size, in_columns);
    size_t length = HEADER + data[PLANES] * step;

    if (!check_length(printer, length, length))
        return;

    struct bitmap *picture = store_add(printer, store, escpos_word(data + KEY), size);

    for (size_t at = HEADER; at < length; at += step)
        load_plane(picture, data + at + 1, in_columns, data[TONE], data[at]);
}

/* The data is m fn k1 k2 x y. */
static void print_key(struct printer *printer, enum store store, const uint8_t *data)
{
    enum { KEY = 2, X_SCALE = 4, Y_SCALE, LENGTH };
    char name[sizeof "logo 255,255"];

    if (!check_length(printer, LENGTH, LENGTH) || !check_range(printer, "x", data[X_SCALE], 1, 2) ||
        !check_range(printer, "y", data[Y_SCALE], 1, 2))
        return;
    snprintf(name, sizeof name, "logo %u,%u", data[KEY], data[KEY + 1]);
    print_stored(printer, store_find(printer, store, escpos_word(data + KEY)),
                 data[KEY] << 8 | data[KEY + 1], name, (struct cell){data[X_SCALE], data[Y_SCALE]});
}

static void use_store(struct printer *printer, enum store store, enum function function,
                      const uint8_t *data)
{
    enum { KEY = 2, DELETE_LENGTH = 4 };

    if (function == DELETE_ALL)
        store_empty(printer, store);
    else if (function == PRINT_KEY)
        print_key(printer, store, data);
    else if (function != DELETE)
        define(printer, store, data, function == DEFINE_COLUMNS);
    else if (check_length(printer, DELETE_LENGTH, DELETE_LENGTH))
        store_remove(printer, store, escpos_word(data + KEY));
}

/* The functions not named here ask about memory or set the density, and leave no mark. */
void run_graphics(struct printer *printer, const struct escpos_command *command)
{
    if (!check_length(printer, 2, ESCPOS_MAX_COMMAND))
        return;

    uint8_t function = command->data[1];

    if (function == LOAD_ROWS || function == LOAD_COLUMNS) {
        load(printer, command->data, function == LOAD_COLUMNS);
    } else if (function >= DELETE_ALL && function <= PRINT_KEY) {
        use_store(printer, FLASH_GRAPHICS, function, command->data);
    } else if (function >= DELETE_ALL + FOR_RAM && function <= PRINT_KEY + FOR_RAM) {
        use_store(printer, RAM_GRAPHICS, function - FOR_RAM, command->data);
    } else if ((function == PRINT || function == PRINT_DIGIT) && printer->graphics.rows) {
        picture_print_image(printer, &printer->graphics, printer->graphics_x_scale,
                            printer->graphics_y_scale);
        bitmap_clear(&printer->graphics);
    }
}

/* The operands are k1 k2 b c, and the start of the file. */
void run_bmp_graphics(struct printer *printer, const struct escpos_command *command)
{
    enum { FILE_START = 4 };
    struct bitmap picture;

    if (bmp_read(printer, command->operands + FILE_START,
                 command->length - command->code_length - FILE_START, &picture))
        *store_add(printer, FLASH_GRAPHICS, escpos_operand_word(command, 0), (struct cell){0}) =
            picture;
}

#include "escpos/epson_parse.h"

#include "escpos/bytes.h"
#include "escpos/epson_table.h"

enum {
    FS = 0x1c,
    MAX_TABS = 32,
    MAX_GLYPH_WIDTH = 12,
    MAX_GLYPH_BYTES = 3,
    KANJI_GLYPH_BYTES = 72,
    FIRST_FEEDING_CUT = 65,
    LAST_TERMINATED_BAR_CODE = 6,
    FIRST_COUNTED_BAR_CODE = 65,
    LAST_COUNTED_BAR_CODE = 79,
    CODE_93 = 72,
    CODE_128 = 73,
    MAX_BAR_CODE_DATA = 255,
    MAX_UNCOUNTED_DATA = 15,
    BMP_SIZE_END = 6, /* "BM" and the file's size */
};

static uint32_t long_word(const uint8_t *bytes)
{
    return epson_word(bytes) | (uint32_t)epson_word(bytes + 2) << 16;
}

static void add_operand(struct epson_command *command)
{
    command->operand_count++;
    command->length++;
}

static void add_data(struct epson_command *command, uint64_t size)
{
    command->data_size += (size_t)size;
    command->length += size;
}

/* An operand out of range ends its command, and what follows is read as new commands. */
static void end_at(struct epson_command *command, const uint8_t *wrong)
{
    command->id = EPSON_OUT_OF_RANGE;
    command->length = (uint64_t)(wrong + 1 - command->bytes);
    command->operand_count = command->data_size = 0;
}

/* Ended by a NUL or by any other value that does not rise. */
static void measure_tabs(struct epson_command *command, size_t size)
{
    uint8_t last = 0;

    while (command->length < size && command->bytes[command->length] > last) {
        if (command->data_size == MAX_TABS)
            return;
        last = command->bytes[command->length];
        add_data(command, 1);
    }
    command->length++;
}

static void measure_glyphs(struct epson_command *command, size_t size)
{
    const uint8_t *operands = command->operands;

    if (operands[0] < 2 || operands[0] > MAX_GLYPH_BYTES)
        end_at(command, operands);
    else if (operands[1] < ' ')
        end_at(command, operands + 1);
    else if (operands[2] < operands[1])
        end_at(command, operands + 2);
    for (unsigned code = operands[1]; command->operand_count && code <= operands[2]; code++) {
        if (command->length >= size) {
            command->length++;
            return;
        }

        const uint8_t *width = command->bytes + command->length;

        if (*width > MAX_GLYPH_WIDTH)
            end_at(command, width);
        else
            add_data(command, 1U + *width * operands[0]);
    }
}

static void measure_columns(struct epson_command *command)
{
    unsigned mode = command->operands[0];

    if (mode & ~33U)
        end_at(command, command->operands);
    else
        add_data(command, epson_word(command->operands + 1) * (mode & 32 ? 3 : 1));
}

static void measure_logos(struct epson_command *command, size_t size)
{
    for (unsigned i = 0; i < command->operands[0]; i++) {
        add_data(command, 4);
        if (command->length > size)
            return;

        const uint8_t *end = command->bytes + command->length;

        add_data(command, 8ULL * epson_word(end - 4) * epson_word(end - 2));
    }
}

static void measure_bmp(struct epson_command *command, size_t size)
{
    add_data(command, BMP_SIZE_END);
    if (command->length > size)
        return;

    uint32_t file_size = long_word(command->bytes + command->length - 4);

    if (file_size > BMP_SIZE_END)
        add_data(command, file_size - BMP_SIZE_END);
}

/* UPC and EAN end at their full count of digits, even without a NUL. */
static void measure_terminated_bar_code(struct epson_command *command, size_t size)
{
    static const uint8_t digits[] = {12, 12, 13, 8};
    unsigned kind = command->operands[0];
    size_t most = kind < sizeof digits ? digits[kind] : MAX_BAR_CODE_DATA;

    while (command->length < size && command->bytes[command->length]) {
        add_data(command, 1);
        if (command->data_size == most)
            return;
    }
    command->length++;
}

/* npm's escpos leaves out the count of a short Code 93 or Code 128, and ends the data with a NUL.
 * The first character, taken for the count, would ask for more bars than fit the paper.
 * Also true while the bytes so far leave it open, so that no more than the next is waited for. */
static bool lacks_count(const struct epson_command *command, size_t size)
{
    const uint8_t *data = command->bytes + command->length;
    size_t available = size - command->length, length = 0;

    if (command->operands[0] != CODE_93 && command->operands[0] != CODE_128)
        return false;
    while (length < available && length < MAX_UNCOUNTED_DATA && data[length] >= ' ')
        length++;
    if (length == 0 || (length > 1 && data[1] == '{'))
        return false;
    return length == available || data[length] == 0;
}

static void measure_bar_code(struct epson_command *command, size_t size)
{
    unsigned kind = command->operands[0];

    if (kind <= LAST_TERMINATED_BAR_CODE || lacks_count(command, size)) {
        measure_terminated_bar_code(command, size);
    } else if (kind < FIRST_COUNTED_BAR_CODE || kind > LAST_COUNTED_BAR_CODE) {
        end_at(command, command->operands);
    } else {
        add_operand(command);
        if (command->length <= size)
            add_data(command, command->operands[1]);
    }
}

/* Adds what follows the fixed operands. If the bytes run out, the length ends up beyond them. */
static void measure(enum epson_shape shape, struct epson_command *command, size_t size)
{
    const uint8_t *operands = command->operands, *end = operands + command->operand_count;

    switch (shape) {
    case SHAPE_FIXED:
        break;
    case SHAPE_COUNTED:
        add_data(command, epson_word(end - 2));
        break;
    case SHAPE_LONG_COUNTED:
        add_data(command, long_word(end - 4));
        break;
    case SHAPE_STATUS:
        if (operands[0] == 7 || operands[0] == 8 || operands[0] == 18)
            add_operand(command);
        break;
    case SHAPE_CUT:
        if (operands[0] >= FIRST_FEEDING_CUT)
            add_operand(command);
        break;
    case SHAPE_OPTIONAL:
        if (operands[0] == ESC) {
            command->operand_count--;
            command->length--;
        }
        break;
    case SHAPE_TABS:
        measure_tabs(command, size);
        break;
    case SHAPE_GLYPHS:
        measure_glyphs(command, size);
        break;
    case SHAPE_KANJI_GLYPH:
        add_data(command, KANJI_GLYPH_BYTES);
        break;
    case SHAPE_COLUMNS:
        measure_columns(command);
        break;
    case SHAPE_RASTER:
        add_data(command, (uint64_t)epson_word(operands + 1) * epson_word(operands + 3));
        break;
    case SHAPE_IMAGE:
        add_data(command, 8U * operands[0] * operands[1]);
        break;
    case SHAPE_LOGOS:
        measure_logos(command, size);
        break;
    case SHAPE_BMP:
        measure_bmp(command, size);
        break;
    case SHAPE_BAR_CODE:
        measure_bar_code(command, size);
        break;
    }
}

static void find_function(struct epson_command *command)
{
    const struct epson_function *function =
        command->data_size ? epson_find_function(command->bytes, command->data, command->data_size)
                           : NULL;

    if (!function)
        return;

    size_t header = (size_t)function->code_length + function->operand_count;

    if (command->data_size < header) {
        command->id = EPSON_OUT_OF_RANGE;
        return;
    }
    command->id = function->id;
    command->operands = command->data + function->code_length;
    command->operand_count = function->operand_count;
    command->data += header;
    command->data_size -= header;
}

static enum epson_parse_result parse_known(const struct epson_syntax *syntax, size_t size,
                                           struct epson_command *command)
{
    command->id = syntax->id;
    command->name = syntax->name;
    command->epson_only = syntax->epson_only;
    command->operands = command->bytes + syntax->code_length;
    command->length = (uint64_t)syntax->code_length + syntax->operand_count;
    if (command->length > size)
        return EPSON_NEED_MORE;
    command->operand_count = syntax->operand_count;
    measure(syntax->shape, command, size);
    if (command->length > EPSON_MAX_COMMAND)
        return EPSON_TOO_LONG;
    if (command->length > size)
        return EPSON_NEED_MORE;
    command->data = command->operands + command->operand_count;
    if (command->id == EPSON_UNSUPPORTED)
        find_function(command);
    return EPSON_PARSED;
}

static void parse_text(size_t size, struct epson_command *command)
{
    size_t length = 1;

    while (length < size && length < EPSON_MAX_TEXT_RUN && command->bytes[length] >= ' ')
        length++;
    command->id = EPSON_TEXT;
    command->name = "text";
    command->operands = command->data = command->bytes;
    command->length = command->data_size = length;
}

enum epson_parse_result epson_parse(const uint8_t *bytes, size_t size,
                                    struct epson_command *command)
{
    *command = (struct epson_command){.bytes = bytes, .length = (uint64_t)size + 1};
    if (size == 0)
        return EPSON_NEED_MORE;
    if (bytes[0] >= ' ') {
        parse_text(size, command);
        return EPSON_PARSED;
    }

    const struct epson_syntax *syntax = epson_find_syntax(bytes, size);

    if (syntax)
        return size < syntax->code_length ? EPSON_NEED_MORE : parse_known(syntax, size, command);
    command->length = bytes[0] == ESC || bytes[0] == GS || bytes[0] == FS ? 2 : 1;
    return EPSON_PARSED;
}

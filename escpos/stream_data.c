#include "escpos/stream_data.h"

#include <string.h>

enum {
    FIRST_FEEDING_CUT = 65,
    FIRST_COUNTED_BAR_CODE = 65,
    LONG_PDF417 = 79,
    FIRST_TALL_COLUMN_MODE = 32,
    BMP_BYTES_BEFORE_DATA = 6,
    MAX_TERMINATED_DATA = 1000, /* a PDF417 code, the longest there is */
    MAX_EPSON_TABS = 32,
    KANJI_GLYPH_BYTES = 72,
    SLIP_GLYPH_BYTES = 12,
};

static bool is_epson(const struct escpos_model *model)
{
    return model->dialect == ESCPOS_DIALECT_EPSON;
}

size_t escpos_extra_operands(const struct escpos_model *model, enum escpos_data_rule rule,
                             uint8_t first)
{
    switch (rule) {
    case DATA_CUT_FEED:
        return first >= FIRST_FEEDING_CUT;
    case DATA_FLASH_AREA:
        return first >= '1' && first <= '4' ? 2 : 0;
    case DATA_STATUS_DETAIL:
        return first == 7 || first == 8 || first == 18;
    case DATA_BAR_CODE:
        return first == LONG_PDF417 && !is_epson(model) ? 2 : first >= FIRST_COUNTED_BAR_CODE;
    default:
        return 0;
    }
}

static struct escpos_extent counted(uint64_t size)
{
    return (struct escpos_extent){size, false};
}

static struct escpos_extent until(uint8_t last, const uint8_t *data, size_t available)
{
    size_t searched = available > MAX_TERMINATED_DATA ? MAX_TERMINATED_DATA + 1 : available;
    const uint8_t *end = memchr(data, last, searched);

    if (!end && available > MAX_TERMINATED_DATA)
        return counted(UINT64_MAX);
    return (struct escpos_extent){end ? (size_t)(end - data) : available, true};
}

/* On an Epson, any stop that is not right of the last one ends the list. */
static struct escpos_extent rising_tabs(const uint8_t *data, size_t available)
{
    size_t count = 0;

    while (count < available && count < MAX_EPSON_TABS &&
           data[count] > (count ? data[count - 1] : 0))
        count++;
    return (struct escpos_extent){count, count < MAX_EPSON_TABS};
}

/* On an Epson, UPC and EAN codes also end with their last digit. */
static struct escpos_extent bar_code(const struct escpos_model *model,
                                     const struct escpos_command *command, size_t available)
{
    static const uint8_t full_lengths[] = {12, 12, 13, 8};
    uint8_t kind = command->operands[0];

    if (command->operand_count > 1)
        return counted(command->operand_count == 2 ? command->operands[1]
                                                   : escpos_operand_word(command, 1));
    if (is_epson(model) && kind < sizeof full_lengths && available >= full_lengths[kind] &&
        !memchr(command->data, '\0', full_lengths[kind]))
        return counted(full_lengths[kind]);
    return until('\0', command->data, available);
}

/* A byte that is out of range is the command's last. */
static uint64_t glyphs_size(const struct escpos_model *model, unsigned column_bytes,
                            const struct escpos_command *command, size_t available)
{
    unsigned first = command->operands[1];
    unsigned last = command->operands[2];
    unsigned least_width = is_epson(model) ? 0 : 1;
    unsigned most_width = is_epson(model) ? 12 : 16;
    size_t size = 0;

    if (first < ' ' || last < first)
        return 0;
    if (column_bytes == 0)
        return is_epson(model) ? 0 : (last - first + 1) * SLIP_GLYPH_BYTES;
    for (unsigned code = first; code <= last; code++) {
        if (size >= available || command->data[size] < least_width ||
            command->data[size] > most_width)
            return size + 1;
        size += 1 + command->data[size] * column_bytes;
    }
    return size;
}

static uint64_t flash_logos_size(const struct escpos_command *command, size_t available)
{
    enum { HEADER = 4 };
    uint64_t size = 0;

    for (unsigned i = 0; i < command->operands[0]; i++) {
        if (size + HEADER > available)
            return size + HEADER;

        const uint8_t *logo = command->data + size;

        size += HEADER + 8ULL * escpos_word(logo) * escpos_word(logo + 2);
    }
    return size;
}

/* Each item has four codes: two that write it, one that clears it and one that reads it. */
static unsigned diagnostic_size(uint8_t code)
{
    enum { SERIAL = 0x20, CLASS = 0x24, FIRST_TALLY = 0x80, HOURS = 0x90 };
    enum { FLASH_CYCLES = 0xa4, COVER_OPENINGS = 0xac, CLEAR_OR_READ = 2 };
    uint8_t item = code & ~3;

    if (code & CLEAR_OR_READ)
        return 0;
    if (item == SERIAL || item == CLASS)
        return item == SERIAL ? 10 : 15;
    if ((item >= FIRST_TALLY && item <= HOURS) || (item >= FLASH_CYCLES && item <= COVER_OPENINGS))
        return 8;
    return 0;
}

static uint64_t last_four_operands(const struct escpos_command *command)
{
    const uint8_t *bytes = command->operands + command->operand_count - 4;

    return escpos_word(bytes) | (uint64_t)escpos_word(bytes + 2) << 16;
}

static uint64_t size_by_operands(enum escpos_data_rule rule, const struct escpos_head *head,
                                 const struct escpos_command *command)
{
    const uint8_t *operand = command->operands;

    switch (rule) {
    case DATA_ONE_ROW:
        return head->dots / 8;
    case DATA_TWO_ROWS:
        return head->dots / 8 * 2;
    case DATA_ROW_PART:
        return operand[1];
    case DATA_WORD_COUNT:
        return escpos_operand_word(command, command->operand_count - 2);
    case DATA_LONG_COUNT:
        return last_four_operands(command);
    case DATA_BMP_FILE: /* too small a count wraps round, and is refused as too long */
        return last_four_operands(command) - BMP_BYTES_BEFORE_DATA;
    case DATA_COLUMNS:
        return escpos_operand_word(command, 1) * (operand[0] >= FIRST_TALL_COLUMN_MODE ? 3 : 1);
    case DATA_RASTER:
        return (uint64_t)escpos_operand_word(command, 1) * escpos_operand_word(command, 3);
    case DATA_COLUMN_LOGO:
        return 8U * operand[0] * operand[1];
    case DATA_ROW_LOGO:
        return 8U * operand[0] * operand[1] * operand[2];
    case DATA_DIAGNOSTIC:
        return diagnostic_size(operand[0]);
    case DATA_KANJI_GLYPH:
        return KANJI_GLYPH_BYTES;
    default:
        return 0;
    }
}

struct escpos_extent escpos_data_extent(const struct escpos_model *model,
                                        const struct escpos_head *head, enum escpos_data_rule rule,
                                        const struct escpos_command *command, size_t available)
{
    switch (rule) {
    case DATA_UNTIL_CR:
        return until('\r', command->data, available);
    case DATA_TABS:
        return is_epson(model) ? rising_tabs(command->data, available)
                               : until('\0', command->data, available);
    case DATA_BAR_CODE:
        return bar_code(model, command, available);
    case DATA_GLYPHS:
        return counted(glyphs_size(model, command->operands[0], command, available));
    case DATA_TALL_GLYPHS:
        return counted(glyphs_size(model, command->operands[0] / 8, command, available));
    case DATA_FLASH_LOGOS:
        return counted(flash_logos_size(command, available));
    default:
        return counted(size_by_operands(rule, head, command));
    }
}

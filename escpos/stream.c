#include "escpos/stream.h"

#include <string.h>

#include "escpos/bytes.h"
#include "escpos/stream_data.h"

enum {
    FS = 0x1c,
    FIRST_FLASH_GRAPHICS_FUNCTION = 65,
    LAST_FLASH_GRAPHICS_FUNCTION = 68,
    DIAGNOSTIC_READ_BITS = 3,
};

static bool model_has(const struct escpos_model *model, const struct escpos_syntax *syntax)
{
    return (syntax->dialects & 1U << model->dialect) && escpos_has(model, syntax->features);
}

/* The first row whose code agrees with the bytes as far as both go. No model means any. */
static const struct escpos_syntax *find_syntax(const struct escpos_model *model,
                                               const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < escpos_syntax_count; i++) {
        const struct escpos_syntax *syntax = &escpos_syntaxes[i];
        size_t same = 0;

        while (same < size && same < syntax->code_length &&
               (uint8_t)syntax->code[same] == bytes[same])
            same++;
        if ((same == size || same == syntax->code_length) && (!model || model_has(model, syntax)))
            return syntax;
    }
    return NULL;
}

static enum escpos_parse_result too_long(struct escpos_command *command)
{
    *command = (struct escpos_command){.name = command->name,
                                       .bytes = command->bytes,
                                       .length = command->code_length,
                                       .code_length = command->code_length};
    return ESCPOS_UNKNOWN;
}

/* Some commands write non-volatile memory or not, by what follows their code. */
static void classify_by_contents(struct escpos_command *command)
{
    if (command->id == ESCPOS_CMD_GRAPHICS && command->data_size >= 2 &&
        command->data[1] >= FIRST_FLASH_GRAPHICS_FUNCTION &&
        command->data[1] <= LAST_FLASH_GRAPHICS_FUNCTION)
        command->classes |= ESCPOS_CLASS_NONVOLATILE;
    if (command->id == ESCPOS_CMD_READ_DIAGNOSTIC &&
        (command->operands[0] & DIAGNOSTIC_READ_BITS) != DIAGNOSTIC_READ_BITS) {
        command->id = ESCPOS_CMD_WRITE_DIAGNOSTIC;
        command->name = "write diagnostics";
        command->classes = ESCPOS_CLASS_NONVOLATILE;
    }
}

static enum escpos_parse_result parse_known(const struct escpos_model *model,
                                            const struct escpos_head *head,
                                            const struct escpos_syntax *syntax, size_t size,
                                            struct escpos_command *command)
{
    command->id = syntax->id;
    command->name = syntax->name;
    command->classes = syntax->classes;
    command->code_length = syntax->code_length;
    command->operands = command->bytes + syntax->code_length;
    command->operand_count = syntax->operand_count;
    if (size > syntax->code_length)
        command->operand_count += escpos_extra_operands(model, syntax->data, command->operands[0]);
    command->length = command->code_length + command->operand_count;
    if (size < command->length)
        return ESCPOS_NEED_MORE;
    command->data = command->bytes + command->length;

    struct escpos_extent extent =
        escpos_data_extent(model, head, syntax->data, command, size - command->length);

    if (extent.size > ESCPOS_MAX_COMMAND - command->length - extent.terminated)
        return too_long(command);
    command->data_size = (size_t)extent.size;
    command->length += command->data_size + extent.terminated;
    if (size < command->length)
        return ESCPOS_NEED_MORE;
    classify_by_contents(command);
    return ESCPOS_PARSED;
}

static enum escpos_parse_result parse_text(size_t size, struct escpos_command *command)
{
    size_t length = 1;

    while (length < size && length < ESCPOS_MAX_TEXT_RUN && command->bytes[length] >= ' ')
        length++;
    command->id = ESCPOS_CMD_TEXT;
    command->name = "text";
    command->classes = ESCPOS_CLASS_TEXT | ESCPOS_CLASS_PRINT;
    command->operands = command->data = command->bytes;
    command->length = command->data_size = length;
    return ESCPOS_PARSED;
}

static enum escpos_parse_result parse_unknown(const struct escpos_model *model, size_t size,
                                              struct escpos_command *command)
{
    const struct escpos_syntax *foreign = find_syntax(NULL, command->bytes, size);
    bool epson = model->dialect == ESCPOS_DIALECT_EPSON;
    uint8_t first = command->bytes[0];
    bool introduces = first == ESC || first == GS || first == FS || (first == US && !epson);

    /* Or the length would depend on how the bytes arrive. */
    if (foreign && !epson && foreign->code_length > size)
        return ESCPOS_NEED_MORE;
    command->length = command->code_length = introduces && size > 1 ? 2 : 1;
    if (!foreign || foreign->code_length < command->length || foreign->code_length > size)
        return ESCPOS_UNKNOWN;
    command->name = foreign->name;
    /* Epson says how much it drops: one byte, or two. */
    if (!epson)
        command->length = command->code_length = foreign->code_length;
    return ESCPOS_UNKNOWN;
}

enum escpos_parse_result escpos_parse(const struct escpos_model *model,
                                      const struct escpos_head *head, const uint8_t *bytes,
                                      size_t size, struct escpos_command *command)
{
    *command = (struct escpos_command){.bytes = bytes, .length = size + 1};
    if (size == 0)
        return ESCPOS_NEED_MORE;
    if (bytes[0] >= ' ')
        return parse_text(size, command);

    const struct escpos_syntax *syntax = find_syntax(model, bytes, size);

    if (!syntax)
        return parse_unknown(model, size, command);
    if (size < syntax->code_length)
        return ESCPOS_NEED_MORE;
    return parse_known(model, head, syntax, size, command);
}

static bool is_realtime(enum escpos_dialect dialect, uint8_t first, uint8_t second)
{
    enum { ETX = 0x03 };

    if (first == DLE && (second == EOT || second == ENQ))
        return true;
    if (dialect == ESCPOS_DIALECT_TPG)
        return first == GS && (second == ETX || second == EOT || second == ENQ);
    return (first == DLE && second == DC4) || (first == ESC && second == '=');
}

size_t escpos_find_realtime(const struct escpos_model *model, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i + 1 < size; i++)
        if (is_realtime(model->dialect, bytes[i], bytes[i + 1]))
            return i;
    return size;
}

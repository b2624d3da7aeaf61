#include "escpos/recovery.h"

#include <string.h>

#include "escpos/bytes.h"

enum { MAX_RUN = 256, MAX_RUN_OF_SETTINGS = 32 };

/* A byte fits if it equals `value` under `mask`. Most selectors take 48 + n for n. */
#define IS(value) {value, 0xff}
#define ANY {0, 0}
#define ZERO_OR_ONE {0, 0xce}
#define FEEDING_CUT {0x40, 0xfc}

/* A cut counts only after a feed, since so short a pattern would also be met in images. */
/* clang-format off */
static const struct pattern {
    enum escpos_command_id id;
    unsigned classes;
    size_t length;
    struct { uint8_t value, mask; } bytes[7];
} patterns[] = {
    {ESCPOS_CMD_DRAWER, ESCPOS_CLASS_DRAWER, 5, {IS(ESC), IS('p'), ZERO_OR_ONE, ANY, ANY}},
    {ESCPOS_CMD_DRAWER, ESCPOS_CLASS_DRAWER, 5, {IS(DLE), IS(DC4), IS(1), ZERO_OR_ONE, ANY}},
    {ESCPOS_CMD_SELECT_DEVICE, 0, 3, {IS(ESC), IS('='), ANY}},
    {ESCPOS_CMD_CUT, ESCPOS_CLASS_CUT, 4, {IS(LF), IS(GS), IS('V'), ZERO_OR_ONE}},
    {ESCPOS_CMD_CUT, ESCPOS_CLASS_CUT, 5, {IS(LF), IS(GS), IS('V'), FEEDING_CUT, ANY}},
    {ESCPOS_CMD_CUT, ESCPOS_CLASS_CUT, 6, {IS(ESC), IS('d'), ANY, IS(GS), IS('V'), ZERO_OR_ONE}},
    {ESCPOS_CMD_CUT, ESCPOS_CLASS_CUT, 7, {IS(ESC), IS('d'), ANY, IS(GS), IS('V'), FEEDING_CUT, ANY}},
};
/* clang-format on */

void escpos_make_listen(struct escpos_buffer *out, const struct escpos_model *model)
{
    ESCPOS_PUT(out, ESC, '=', 1);
    if (model->dialect == ESCPOS_DIALECT_TPG)
        ESCPOS_PUT(out, US, 'z', 1);
}

bool escpos_deselects(const struct escpos_model *model, const struct escpos_command *command)
{
    enum { PRINTER = 1, DISPLAY = 2 };
    unsigned devices = command->operands[0] & (PRINTER | DISPLAY);

    if (!escpos_has(model, ESCPOS_HAS_DEVICE_SELECT))
        return false;
    return model->dialect == ESCPOS_DIALECT_TPG ? devices == DISPLAY : !(devices & PRINTER);
}

bool escpos_selects_form(const struct escpos_command *command)
{
    enum { SLIP_OR_VALIDATION = 0x0c };

    if (command->id == ESCPOS_CMD_SELECT_STATION)
        return command->operands[0] & SLIP_OR_VALIDATION;
    return command->id == ESCPOS_CMD_SELECT_SLIP;
}

bool escpos_is_dot_units(const struct escpos_head *head, const struct escpos_command *command)
{
    return command->id == ESCPOS_CMD_MOTION_UNITS && command->operands[0] == head->dpi &&
           command->operands[1] == head->dpi;
}

void escpos_mark_reprint(struct escpos_buffer *out)
{
    static const char line[] = "*** REPRINT ***\n";

    escpos_append(out, line, strlen(line));
}

/* The first pattern that the bytes fit as far as they go. A last line feed is not held back. */
static const struct pattern *pattern_at(const uint8_t *bytes, size_t size)
{
    if (*bytes != ESC && *bytes != DLE && (*bytes != LF || size == 1))
        return NULL;
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        const struct pattern *pattern = &patterns[i];
        size_t same = 0;

        while (same < size && same < pattern->length &&
               (bytes[same] & pattern->bytes[same].mask) == pattern->bytes[same].value)
            same++;
        if (same == size || same == pattern->length)
            return pattern;
    }
    return NULL;
}

bool escpos_parse_loosely(const uint8_t *bytes, size_t size, struct escpos_command *command)
{
    const struct pattern *pattern = pattern_at(bytes, size);
    size_t length = 1;

    if (pattern) {
        *command = (struct escpos_command){.id = pattern->id,
                                           .classes = pattern->classes,
                                           .bytes = bytes,
                                           .length = pattern->length,
                                           .operands = bytes + (size < 2 ? size : 2)};
        return pattern->length <= size;
    }
    while (length < size && length < MAX_RUN && !pattern_at(bytes + length, size - length))
        length++;

    /* The line feed that ends the run may belong to a cut. */
    bool prints = length > MAX_RUN_OF_SETTINGS || memchr(bytes, LF, length + (length < size));

    *command = (struct escpos_command){
        .classes = prints ? ESCPOS_CLASS_PRINT : 0, .bytes = bytes, .length = length};
    return true;
}

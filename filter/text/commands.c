#include "filter/text/commands.h"

#include "escpos/epson_parse.h"
#include "escpos/stream.h"

enum {
    DATA_LINK_ESCAPE = 0x10,
    ESCAPE = 0x1b,
    FILE_SEPARATOR = 0x1c,
    GROUP_SEPARATOR = 0x1d,
    LONGEST_OTHER = 256,
};

struct stray {
    size_t length; /* 0 if the control byte begins no command */
    bool ends_line;
};

static size_t find_start(const uint8_t *bytes, size_t at, size_t size)
{
    for (; at < size; at++)
        if (bytes[at] == DATA_LINK_ESCAPE || bytes[at] == FILE_SEPARATOR ||
            bytes[at] == GROUP_SEPARATOR ||
            (bytes[at] == ESCAPE && !(at + 1 < size && bytes[at + 1] == '[')))
            break;
    return at;
}

/* For what Epson lacks and another model has. The search for a command's end is bounded. */
static size_t length_on_any_model(const uint8_t *bytes, size_t size)
{
    const struct escpos_model *model;
    struct escpos_command command;

    if (*bytes != ESCAPE && *bytes != GROUP_SEPARATOR)
        return 0;
    for (size_t i = 0; (model = escpos_model_at(i)); i++) {
        if (escpos_parse(model, model->heads, bytes, MIN(size, LONGEST_OTHER), &command) ==
            ESCPOS_PARSED)
            return command.length;
        if (!command.name) /* no model knows the code */
            break;
    }
    return 0;
}

/* An unknown command keeps its second byte unless it began with ESC, since the separators also
 * part the fields of bar code data. */
static struct stray measure(const uint8_t *bytes, size_t size)
{
    struct epson_command command;
    enum epson_parse_result result = epson_parse(bytes, size, &command);

    if (result == EPSON_PARSED && command.id != EPSON_UNKNOWN)
        return (struct stray){command.length,
                              command.id == EPSON_FEED || command.id == EPSON_FEED_LINES};

    size_t length = result == EPSON_PARSED ? length_on_any_model(bytes, size) : 0;

    if (length == 0 && size > 1 && g_ascii_isgraph(bytes[1]) && (*bytes == ESCAPE || command.name))
        length = 2;
    return (struct stray){length, false};
}

/* A program that writes UTF-8 makes two bytes of a last operand above 127. */
static bool splits_character(const uint8_t *end, size_t size_after)
{
    return size_after > 0 && (end[-1] == 0xc2 || end[-1] == 0xc3) && (end[0] & 0xc0) == 0x80;
}

static bool is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

GString *commands_replace(const char *text, size_t size)
{
    const uint8_t *bytes = (const uint8_t *)text;
    bool line_has_text = false;

    if (find_start(bytes, 0, size) == size)
        return NULL;

    GString *copy = g_string_sized_new(size);

    for (size_t at = 0;;) {
        size_t start = find_start(bytes, at, size);

        g_string_append_len(copy, text + at, start - at);
        if (start == size)
            return copy;
        if (start > at)
            line_has_text = !is_line_end(text[start - 1]);

        struct stray stray = measure(bytes + start, size - start);

        g_string_append_c(copy, stray.length ? COMMAND_MARK : '\0');
        at = start + MAX(stray.length, 1);
        at += splits_character(bytes + at, size - at);
        if (stray.ends_line && line_has_text && at < size && !is_line_end(text[at])) {
            g_string_append_c(copy, '\n');
            line_has_text = false;
        }
    }
}

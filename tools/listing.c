#include "tools/listing.h"

#include <inttypes.h>

#include "tools/event_json.h"

enum { HEX_COLUMNS = 26, MAX_QUOTED_DATA = 64 };

static void write_quoted(FILE *out, const uint8_t *data, size_t size)
{
    fputs(" \"", out);
    for (size_t i = 0; i < size; i++)
        if (data[i] < ' ' || data[i] > '~' || data[i] == '"' || data[i] == '\\')
            fprintf(out, "\\x%02X", data[i]);
        else
            fputc(data[i], out);
    fputc('"', out);
}

void list_command(FILE *out, const struct escpos_command *command, uint64_t offset)
{
    bool wordy = !(command->classes & ESCPOS_CLASS_IMAGE) && command->data_size <= MAX_QUOTED_DATA;
    int used = 0;

    fprintf(out, "%8" PRIu64 "  ", offset);
    for (size_t i = 0; i < command->code_length + command->operand_count; i++)
        used += fprintf(out, "%02X ", command->bytes[i]);
    fprintf(out, "%*s%s", used < HEX_COLUMNS ? HEX_COLUMNS - used : 0, "",
            command->id == ESCPOS_CMD_NONE ? "unknown" : command->name);
    if (command->id == ESCPOS_CMD_TEXT || (command->data_size && wordy))
        write_quoted(out, command->data, command->data_size);
    else if (command->data_size)
        fprintf(out, ", %zu bytes", command->data_size);
    fputc('\n', out);
}

void list_command_as_json(FILE *out, const struct escpos_command *command, uint64_t offset)
{
    /* In the order of enum escpos_class. */
    static const char *const names[] = {"text", "print",   "image",    "feed",
                                        "mode", "station", "cut",      "drawer",
                                        "beep", "query",   "realtime", "nonvolatile"};
    char classes[sizeof names / sizeof *names * sizeof " nonvolatile"] = "";
    char code[CODE_TEXT_SIZE];
    size_t used = 0;

    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (command->classes & 1U << i)
            used +=
                snprintf(classes + used, sizeof classes - used, "%s%s", used ? " " : "", names[i]);
    event_write_json(
        out, &(struct event){"command", offset, NULL,
                             FIELDS(TEXT("code", command_code(command, code)),
                                    TEXT("name", command->name ? command->name : "unknown"),
                                    TEXT("classes", classes), NUMBER("length", command->length),
                                    NUMBER("operand_count", command->operand_count),
                                    NUMBER("data_size", command->data_size))});
}

#include "virtual/event.h"

#include <inttypes.h>

void event_write_words(FILE *out, const struct event *event)
{
    if (event->message)
        fprintf(out, "offset %" PRIu64 ": %s\n", event->offset, event->message);
}

void piece_write_dots(FILE *out, const struct bitmap *bitmap)
{
    if (bitmap->inked_rows)
        fwrite(bitmap->planes, 2 * bitmap_plane_size(bitmap), bitmap->inked_rows, out);
    fflush(out);
}

const char *command_code(const struct escpos_command *command, char text[CODE_TEXT_SIZE])
{
    size_t used = 0;

    text[0] = '\0';
    for (size_t i = 0; i < command->code_length && used + sizeof " 00" <= CODE_TEXT_SIZE; i++)
        used +=
            snprintf(text + used, CODE_TEXT_SIZE - used, "%s%02X", i ? " " : "", command->bytes[i]);
    return text;
}

const char *station_name(enum escpos_station station)
{
    static const char *const names[] = {
        [ESCPOS_RECEIPT] = "receipt",
        [ESCPOS_SLIP] = "slip",
        [ESCPOS_VALIDATION] = "validation",
    };

    return names[station];
}

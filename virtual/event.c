#include "virtual/event.h"

#include <inttypes.h>
#include <sys/param.h>

void event_write_words(FILE *out, const struct event *event)
{
    if (event->message)
        fprintf(out, "offset %" PRIu64 ": %s\n", event->offset, event->message);
}

static unsigned stored_per_row(const struct bitmap *piece)
{
    return piece->station == ESCPOS_RECEIPT ? 1 : 2;
}

unsigned piece_rows(const struct bitmap *piece)
{
    return MAX(piece->rows / stored_per_row(piece), piece_inked_rows(piece));
}

unsigned piece_inked_rows(const struct bitmap *piece)
{
    return howmany(piece->inked_rows, stored_per_row(piece));
}

static void write_form_dots(FILE *out, const struct bitmap *form)
{
    for (unsigned y = 0; y < form->inked_rows; y += 2) {
        const uint8_t *upper = bitmap_row(form, y);
        const uint8_t *lower = bitmap_row(form, y + 1);

        for (size_t i = 0; i < 2 * bitmap_plane_size(form); i++)
            putc(upper[i] | (lower ? lower[i] : 0), out);
    }
}

void piece_write_dots(FILE *out, const struct bitmap *piece)
{
    if (piece->station != ESCPOS_RECEIPT)
        write_form_dots(out, piece);
    else if (piece->inked_rows)
        fwrite(piece->planes, 2 * bitmap_plane_size(piece), piece->inked_rows, out);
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

#include "tools/event_json.h"

#include <inttypes.h>

#include "cupsjob/json.h"

void event_write_json(FILE *out, const struct event *event)
{
    fprintf(out, "{\"kind\": \"%s\", \"offset\": %" PRIu64, event->kind, event->offset);
    if (event->message) {
        fputs(", \"message\": ", out);
        json_string(out, event->message);
    }
    for (const struct field *field = event->fields; field && field->name; field++) {
        fprintf(out, ", \"%s\": ", field->name);
        if (field->text)
            json_string(out, field->text);
        else
            fprintf(out, "%lld", field->number);
    }
    fputs("}\n", out);
}

void piece_write_json(FILE *out, const struct bitmap *bitmap)
{
    fprintf(out,
            "{\"kind\": \"piece\", \"station\": \"%s\", \"width\": %u, \"rows\": %u, "
            "\"inked_rows\": %u, \"cut\": %d, \"side\": %u}\n",
            station_name(bitmap->station), bitmap->width, piece_rows(bitmap),
            piece_inked_rows(bitmap), bitmap->separated, bitmap->side);
}

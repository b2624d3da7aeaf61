#include "cupsjob/json.h"

#include <glib.h>

void json_string(FILE *out, const char *text)
{
    if (!text) {
        fputs("null", out);
        return;
    }

    g_autofree char *valid = g_utf8_make_valid(text, -1);

    fputc('"', out);
    for (const unsigned char *next = (const unsigned char *)valid; *next; next++)
        if (*next < ' ' || *next == '"' || *next == '\\')
            fprintf(out, "\\u%04x", *next);
        else
            fputc(*next, out);
    fputc('"', out);
}

void json_field(FILE *out, char separator, const char *name, const char *text)
{
    fprintf(out, "%c\"%s\":", separator, name);
    json_string(out, text);
}

#include "tools/shop/fields.h"

#include <glib.h>

#include "cupsjob/json.h"

enum { LABEL_COLUMNS = 20 };

static void print_name(struct fields *fields, const char *name)
{
    g_autofree char *label = g_strconcat(name, ":", NULL);

    if (fields->json)
        printf("%c\"%s\":", fields->begun ? ',' : '{', name);
    else
        printf("%-*s", LABEL_COLUMNS, g_strdelimit(label, "_", ' '));
    fields->begun = true;
}

void fields_text(struct fields *fields, const char *name, const char *text)
{
    print_name(fields, name);
    if (fields->json)
        json_string(stdout, text);
    else
        puts(text ? text : "unknown");
}

void fields_flag(struct fields *fields, const char *name, bool known, bool value)
{
    if (known && fields->json) {
        print_name(fields, name);
        fputs(value ? "true" : "false", stdout);
    } else {
        fields_text(fields, name, !known ? NULL : value ? "yes" : "no");
    }
}

void fields_count(struct fields *fields, const char *name, bool known, unsigned long value)
{
    if (known) {
        print_name(fields, name);
        printf("%lu%s", value, fields->json ? "" : "\n");
    } else {
        fields_text(fields, name, NULL);
    }
}

void fields_end(const struct fields *fields)
{
    if (fields->json)
        puts("}");
}

/* Named values on standard output: a line each for people, or one JSON object. */
#ifndef TOOLS_SHOP_FIELDS_H
#define TOOLS_SHOP_FIELDS_H

#include <stdbool.h>

/* Starts zeroed, but for `json`. */
struct fields {
    bool json;
    bool begun;
};

/* Names are in JSON's spelling; people see spaces for the underscores. A NULL text is unknown. */
void fields_text(struct fields *fields, const char *name, const char *text);
void fields_flag(struct fields *fields, const char *name, bool known, bool value);
void fields_count(struct fields *fields, const char *name, bool known, unsigned long value);

void fields_end(const struct fields *fields);

#endif

/* Writing JSON. */
#ifndef CUPSJOB_JSON_H
#define CUPSJOB_JSON_H

#include <stdio.h>

/* Writes text with its quotes, or null for NULL. Bytes that are not UTF-8 become U+FFFD. */
void json_string(FILE *out, const char *text);

/* Writes `separator`, which is '{' or ',', and then "name":"text". */
void json_field(FILE *out, char separator, const char *name, const char *text);

#endif

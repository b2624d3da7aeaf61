/* The grammar of ReceiptLine: a line's columns, a column's text, and a list of properties. */
#ifndef FILTER_MARKUP_SYNTAX_H
#define FILTER_MARKUP_SYNTAX_H

#include <glib.h>

#include "escpos/barcode.h"
#include "escpos/text.h"

/* What stands between two bars. */
struct column {
    char *text; /* without the spaces around it; escapes are still in place */
    enum escpos_alignment alignment;
};

struct columns {
    struct column at[ESCPOS_MAX_COLUMNS + 1]; /* more than any printer has room for */
    unsigned count;                           /* at least 1 */
};

/* Cuts `line` up in place. */
void syntax_split_columns(char *line, struct columns *columns);

/* The first of `characters` in `text` that has no backslash before it, or the end of `text`. */
char *syntax_find(const char *text, const char *characters);

/* Reads the escape that `*text` begins with, and moves past it. `literals` are the characters
 * that a backslash makes ordinary. Returns the character meant, or -1 for none. */
int syntax_read_escape(const char **text, const char *literals);

/* A property's value with its escapes replaced, which may hold any byte. The caller frees it. */
GString *syntax_unescape_value(const char *text);

/* A property's value as a column's text that prints it. The caller frees it. */
GString *syntax_value_as_text(const char *text);

/* Trims spaces and tabs in place. */
char *syntax_trim(char *text);

#endif

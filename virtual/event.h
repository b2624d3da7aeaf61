/* What the virtual printer reports. */
#ifndef VIRTUAL_EVENT_H
#define VIRTUAL_EVENT_H

#include <stdio.h>

#include "escpos/stream.h"
#include "virtual/bitmap.h"

struct field {
    const char *name; /* NULL ends a list */
    const char *text; /* UTF-8; NULL for a number */
    long long number;
};

#define NUMBER(key, value) ((struct field){key, NULL, value})
#define TEXT(key, value) ((struct field){key, value, 0})
#define FIELDS(...) ((const struct field[]){__VA_ARGS__, {0}})

struct event {
    const char *kind;
    uint64_t offset;            /* of the command that caused it */
    const char *message;        /* NULL if it matters only to programs */
    const struct field *fields; /* may be NULL */
};

enum { CODE_TEXT_SIZE = 16 };

/* Writes nothing for an event with no message. */
void event_write_words(FILE *out, const struct event *event);

/* A finished piece in the rows of its station's head: its length, how much of that is inked, and
 * the inked rows' dots. */
unsigned piece_rows(const struct bitmap *piece);
unsigned piece_inked_rows(const struct bitmap *piece);
void piece_write_dots(FILE *out, const struct bitmap *piece);

/* The command's code as the guides write it, such as "1D 82". Returns `text`. */
const char *command_code(const struct escpos_command *command, char text[CODE_TEXT_SIZE]);

const char *station_name(enum escpos_station station);

#endif

/* The virtual printer's reports as lines of JSON. */
#ifndef TOOLS_EVENT_JSON_H
#define TOOLS_EVENT_JSON_H

#include "virtual/event.h"

void event_write_json(FILE *out, const struct event *event);

/* Describes the rows that piece_write_dots() writes. */
void piece_write_json(FILE *out, const struct bitmap *bitmap);

#endif

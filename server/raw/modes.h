/* The modes that a connection has set, as commands to put before its next job. */
#ifndef SERVER_RAW_MODES_H
#define SERVER_RAW_MODES_H

#include <glib.h>

#include "escpos/till_stream.h"

/* Starts zeroed. */
struct modes {
    GQueue commands; /* oldest first */
    size_t size;
};

/* Follows one command. */
void modes_note(struct modes *modes, const struct till_command *command, const uint8_t *bytes);

/* Forgets all that a reset ends. */
void modes_reset(struct modes *modes);

void modes_replay(const struct modes *modes, GByteArray *out);

void modes_free(struct modes *modes);

#endif

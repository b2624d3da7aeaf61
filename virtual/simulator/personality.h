/* How real printers fall short of their guides. */
#ifndef VIRTUAL_SIMULATOR_PERSONALITY_H
#define VIRTUAL_SIMULATOR_PERSONALITY_H

#include "escpos/stream.h"

/* A printer may have several. */
enum personality {
    PERSONALITY_EPSON_SERIAL = 1 << 0, /* sends XOFF while offline, and is older than GS ( H */
    PERSONALITY_CLONE = 1 << 1,        /* lacks GS P, GS a, GS I and GS ( H */
    PERSONALITY_MUTE = 1 << 2,
    PERSONALITY_CHATTY = 1 << 3, /* answers nothing, but sends a zero ten times a second */
    PERSONALITY_SLOW = 1 << 4,
    PERSONALITY_NO_GS_R = 1 << 5, /* lacks GS ( H as well */
};

/* True if the printer does not know the command, and takes its operands for text. */
bool personality_lacks(unsigned personality, const struct escpos_command *command);

#endif

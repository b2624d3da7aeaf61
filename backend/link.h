/* A byte stream to one printer, over USB, a serial line or TCP. Only link_open(), link_wait() and
 * link_close() block. It prints no messages. */
#ifndef BACKEND_LINK_H
#define BACKEND_LINK_H

#include <poll.h>

#include "backend/link_state.h"

/* The link is open only after LINK_OK. Blocks for a few seconds at most, name look-up aside.
 * `memory` is what link->memory held the last time, or NULL. */
enum link_result link_open(struct link *link, const struct uri *uri,
                           const struct link_memory *memory);

/* Takes as many bytes as can leave soon, perhaps none, and counts them in `*taken`. Little is ever
 * queued, so that what has not been written can still be withheld. */
enum link_result link_write(struct link *link, const uint8_t *data, size_t size, size_t *taken);

/* True while a serial printer asks for a pause, by XOFF or its ready line. link_write() takes
 * nothing then. */
bool link_paused(struct link *link);

/* Writes even during a pause. The printer has room for some 150 bytes of this. */
enum link_result link_write_urgently(struct link *link, const uint8_t *data, size_t size,
                                     size_t *taken);

/* Ends a pause that the printer, being well and idle, cannot mean: its XON was lost, or the ready
 * line is not wired. */
void link_end_pause(struct link *link);

/* Changes a serial line's rate to one of uri_baud_at(), and drops what is under way. */
void link_set_baud(struct link *link, unsigned baud);

/* Gives the bytes that have arrived, perhaps none. Call it after each link_wait(), even on a
 * write-only link: it is what notices that the printer has gone. */
enum link_result link_read(struct link *link, uint8_t *data, size_t size, size_t *count);

/* The bytes taken that have not reached the printer yet. */
size_t link_queued(struct link *link);

/* Sleeps until the link may have bytes to read or, if `writing`, room; until one of `others` (at
 * most 2) is ready; or until a signal or the timeout. May return early. `link` may be closed. */
void link_wait(struct link *link, bool writing, struct pollfd *others, size_t count,
               int timeout_ms);

/* Tells the printer that nothing more will come; it ends the link once it has read everything.
 * False if the transport has no such thing. */
bool link_hang_up(struct link *link);

/* Discards what is still queued and leaves the device as it was found. Harmless if closed. */
void link_close(struct link *link);

#endif

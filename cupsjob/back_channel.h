/* What the printer sends back, by way of CUPS's back and side channels. Every wait here ends at a
 * cancel, and outside CUPS there is none. */
#ifndef CUPSJOB_BACK_CHANNEL_H
#define CUPSJOB_BACK_CHANNEL_H

#include "escpos/reply.h"

struct reply {
    uint8_t bytes[ESCPOS_MAX_REPLY];
    size_t size;
};

/* Reads until the reply is whole or the backend ends. In a job of several files the backend
 * outlasts the filter, so it also gives up after `seconds`. */
struct reply back_channel_read_to(struct escpos_reply_shape shape, unsigned seconds);

/* The same for a reply of `wanted` bytes. */
struct reply back_channel_read(size_t wanted, unsigned seconds);

/* Drops what has come and was not read, such as the late reply to an earlier query. */
void back_channel_discard(void);

/* Waits until the backend has sent all that the filter wrote. False if no reply can come: the link
 * is one-way, or the backend has ended. */
bool back_channel_drain(void);

/* True if there was a backend, and it has ended. It has then said why. */
bool back_channel_has_ended(void);

#endif

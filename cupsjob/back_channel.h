/* What the printer sends back, by way of CUPS's back channel. */
#ifndef CUPSJOB_BACK_CHANNEL_H
#define CUPSJOB_BACK_CHANNEL_H

#include <stddef.h>
#include <stdint.h>

#include "escpos/cheque.h"

struct reply {
    uint8_t bytes[ESCPOS_MAX_CHEQUE_REPLY];
    size_t size;
};

/* Reads until `wanted` bytes have come or the backend ends. In a job of several files the backend
 * outlasts the filter, so it also gives up after `seconds`. */
struct reply back_channel_read(size_t wanted, unsigned seconds);

#endif

/* What a transport implements; link.h has the contract of each operation. */
#ifndef BACKEND_TRANSPORT_H
#define BACKEND_TRANSPORT_H

#include <poll.h>
#include <sys/types.h>

#include "backend/link_state.h"

struct link_ops {
    size_t state_size; /* link->state starts zeroed */

    /* close() follows even if this fails. */
    enum link_result (*open)(struct link *link, const struct uri *uri);
    enum link_result (*write)(struct link *link, const uint8_t *data, size_t size, size_t *taken);
    enum link_result (*read)(struct link *link, uint8_t *data, size_t size, size_t *count);
    size_t (*queued)(struct link *link);

    /* Lists at most LINK_MAX_WATCHED descriptors to sleep on and returns how many. Lowers
     * `*timeout_ms` if it waits for something that no descriptor signals. */
    size_t (*watch)(struct link *link, bool writing, struct pollfd *fds, int *timeout_ms);
    void (*close)(struct link *link);

    /* NULL where the transport has no such thing. write() itself ignores a pause. */
    void (*hang_up)(struct link *link);
    bool (*paused)(struct link *link);
    void (*end_pause)(struct link *link);
    void (*set_baud)(struct link *link, unsigned baud);
};

extern const struct link_ops link_usb, link_serial, link_tcp;

/* Sets link->error and returns `result`. */
enum link_result link_fail(struct link *link, enum link_result result, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The two failures that any device node can give. */
enum link_result link_forbidden(struct link *link);
enum link_result link_in_use(struct link *link);

/* Turns what read() or write() returned for a non-blocking descriptor into a count. */
enum link_result link_count(struct link *link, ssize_t returned, size_t *count);

static inline void link_wake_within(int *timeout_ms, int limit_ms)
{
    if (*timeout_ms > limit_ms)
        *timeout_ms = limit_ms;
}

#endif

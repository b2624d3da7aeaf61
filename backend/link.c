#include "backend/link.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backend/transport.h"

enum { MAX_OTHERS = 2 };

static const struct link_ops *const transports[] = {
    [URI_USB] = &link_usb,
    [URI_SERIAL] = &link_serial,
    [URI_TCP] = &link_tcp,
};

enum link_result link_open(struct link *link, const struct uri *uri,
                           const struct link_memory *memory)
{
    const struct link_ops *ops = transports[uri->transport];

    *link = (struct link){.write_only = uri->write_only, .stall_hint = ""};
    if (memory)
        link->memory = *memory;
    uri_describe(uri, link->name);
    link->state = calloc(1, ops->state_size);
    if (!link->state)
        return link_fail(link, LINK_BUSY, "Out of memory.");
    link->ops = ops;

    enum link_result result = ops->open(link, uri);

    if (result != LINK_OK)
        link_close(link);
    return result;
}

bool link_paused(struct link *link)
{
    return link->ops && link->ops->paused && link->ops->paused(link);
}

void link_end_pause(struct link *link)
{
    if (link_paused(link))
        link->ops->end_pause(link);
}

void link_set_baud(struct link *link, unsigned baud)
{
    link->ops->set_baud(link, baud);
}

enum link_result link_write(struct link *link, const uint8_t *data, size_t size, size_t *taken)
{
    return link_write_urgently(link, data, link_paused(link) ? 0 : size, taken);
}

enum link_result link_write_urgently(struct link *link, const uint8_t *data, size_t size,
                                     size_t *taken)
{
    *taken = 0;
    return size ? link->ops->write(link, data, size, taken) : LINK_OK;
}

enum link_result link_read(struct link *link, uint8_t *data, size_t size, size_t *count)
{
    *count = 0;
    return link->ops->read(link, data, size, count);
}

size_t link_queued(struct link *link)
{
    return link->ops ? link->ops->queued(link) : 0;
}

void link_wait(struct link *link, bool writing, struct pollfd *others, size_t count, int timeout_ms)
{
    struct pollfd fds[MAX_OTHERS + LINK_MAX_WATCHED] = {0};
    size_t total = count;

    for (size_t i = 0; i < count; i++)
        fds[i] = (struct pollfd){.fd = others[i].fd, .events = others[i].events};
    if (link->ops)
        total += link->ops->watch(link, writing, fds + count, &timeout_ms);
    poll(fds, total, timeout_ms);
    for (size_t i = 0; i < count; i++)
        others[i].revents = fds[i].revents;
}

bool link_hang_up(struct link *link)
{
    link->hung_up = link->ops->hang_up != NULL;
    if (link->hung_up)
        link->ops->hang_up(link);
    return link->hung_up;
}

void link_close(struct link *link)
{
    if (link->ops)
        link->ops->close(link);
    free(link->state);
    link->ops = NULL;
    link->state = NULL;
}

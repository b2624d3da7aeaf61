#include "backend/transport.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum link_result link_fail(struct link *link, enum link_result result, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(link->error, sizeof link->error, format, arguments);
    va_end(arguments);
    return result;
}

enum link_result link_forbidden(struct link *link)
{
    return link_fail(link, LINK_REFUSED,
                     "No permission to use the %s. Run as root (a CUPS backend does if its mode is "
                     "0744) or as a member of the device's group.",
                     link->name);
}

enum link_result link_in_use(struct link *link)
{
    return link_fail(link, LINK_BUSY, "Another program is using the %s. Close that program.",
                     link->name);
}

enum link_result link_count(struct link *link, ssize_t returned, size_t *count)
{
    *count = returned > 0 ? (size_t)returned : 0;
    if (returned > 0 || (returned < 0 && (errno == EAGAIN || errno == EINTR)))
        return LINK_OK;
    return link_fail(link, LINK_ABSENT, "Lost the %s (%s).", link->name,
                     returned ? strerror(errno) : "it hung up");
}

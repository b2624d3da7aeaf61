#include "cupsjob/back_channel.h"

#include <fcntl.h>
#include <glib.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/job.h"

enum { BACK_CHANNEL = 3, CANCEL_CHECK_MS = 250 };

static gint64 in_seconds(unsigned seconds)
{
    return g_get_monotonic_time() + seconds * G_TIME_SPAN_SECOND;
}

/* Outside CUPS the descriptor may be closed, or something else. */
static bool has_back_channel(void)
{
    struct stat kind;

    return fstat(BACK_CHANNEL, &kind) == 0 && S_ISFIFO(kind.st_mode) &&
           (fcntl(BACK_CHANNEL, F_GETFL) & O_ACCMODE) != O_WRONLY;
}

/* cupsBackChannelRead() cannot tell the end of the channel from silence on it. */
struct reply back_channel_read(size_t wanted, unsigned seconds)
{
    struct pollfd channel = {.fd = BACK_CHANNEL, .events = POLLIN};
    struct reply reply = {0};
    gint64 deadline = in_seconds(seconds);

    if (!has_back_channel())
        return reply;
    while (!job_cancelled() && reply.size < MIN(wanted, sizeof reply.bytes) &&
           in_seconds(0) < deadline) {
        if (poll(&channel, 1, CANCEL_CHECK_MS) <= 0)
            continue;
        if (read(BACK_CHANNEL, &reply.bytes[reply.size], 1) != 1)
            break;
        reply.size++;
    }
    return reply;
}

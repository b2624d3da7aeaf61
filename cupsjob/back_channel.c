#include "cupsjob/back_channel.h"

#include <cups/sidechannel.h>
#include <fcntl.h>
#include <glib.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/command_names.h"
#include "cupsjob/job.h"

enum { BACK_CHANNEL = 3, CANCEL_CHECK_MS = 250, SIDE_CHANNEL_SECONDS = 1 };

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

static bool await_input(int descriptor, gint64 deadline)
{
    struct pollfd channel = {.fd = descriptor, .events = POLLIN};

    while (!job_cancelled() && in_seconds(0) < deadline)
        if (poll(&channel, 1, CANCEL_CHECK_MS) > 0)
            return true;
    return false;
}

/* cupsBackChannelRead() cannot tell the end of the channel from silence on it. */
struct reply back_channel_read_to(struct escpos_reply_shape shape, unsigned seconds)
{
    struct reply reply = {0};
    gint64 deadline = in_seconds(seconds);

    if (!has_back_channel())
        return reply;
    while (!escpos_reply_is_whole(shape, reply.bytes, reply.size) &&
           reply.size < sizeof reply.bytes && await_input(BACK_CHANNEL, deadline) &&
           read(BACK_CHANNEL, &reply.bytes[reply.size], 1) == 1)
        reply.size++;
    return reply;
}

struct reply back_channel_read(size_t wanted, unsigned seconds)
{
    return back_channel_read_to((struct escpos_reply_shape){.length = wanted}, seconds);
}

static int pending_events(void)
{
    struct pollfd channel = {.fd = BACK_CHANNEL, .events = POLLIN};

    return has_back_channel() && poll(&channel, 1, 0) > 0 ? channel.revents : 0;
}

void back_channel_discard(void)
{
    uint8_t bytes[ESCPOS_MAX_REPLY];

    while (!job_cancelled() && (pending_events() & POLLIN) &&
           read(BACK_CHANNEL, bytes, sizeof bytes) > 0)
        continue;
}

bool back_channel_has_ended(void)
{
    return pending_events() & POLLHUP;
}

/* The first byte of the backend's answer, 0 if it has none; or -1 if no answer came.
 * cupsSideChannelDoRequest() would go on waiting after a cancel. */
static int ask_backend(cups_sc_command_t request)
{
    cups_sc_command_t answered;
    cups_sc_status_t status;
    char data[ESCPOS_MAX_REPLY] = {0};
    int size = sizeof data;

    if (cupsSideChannelWrite(request, CUPS_SC_STATUS_NONE, NULL, 0, SIDE_CHANNEL_SECONDS) != 0 ||
        !await_input(CUPS_SC_FD, in_seconds(COMMAND_MAX_WAIT_SECONDS)) ||
        cupsSideChannelRead(&answered, &status, data, &size, SIDE_CHANNEL_SECONDS) != 0)
        return -1;
    return (uint8_t)data[0];
}

bool back_channel_drain(void)
{
    return has_back_channel() && ask_backend(CUPS_SC_CMD_DRAIN_OUTPUT) >= 0 &&
           ask_backend(CUPS_SC_CMD_GET_BIDI) == CUPS_SC_BIDI_SUPPORTED;
}

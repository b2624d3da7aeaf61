#include "backend/channels.h"

#include <cups/sidechannel.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend/discover.h"

enum { BACK_CHANNEL_FD = 3, MAX_REQUEST = 2048 };

static const double TIMEOUT_SECONDS = 1;

bool channels_claim(void)
{
    struct stat side;

    for (int fd = 0; fd <= CUPS_SC_FD; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
    return fstat(CUPS_SC_FD, &side) == 0 && S_ISSOCK(side.st_mode);
}

void channels_leave(void)
{
    close(BACK_CHANNEL_FD);
    close(CUPS_SC_FD);
}

void channel_reply(uint8_t byte)
{
    struct pollfd room = {.fd = BACK_CHANNEL_FD, .events = POLLOUT};

    if (poll(&room, 1, 0) == 1 && room.revents == POLLOUT)
        cupsBackChannelWrite((const char *)&byte, 1, TIMEOUT_SECONDS);
}

static char device_state(const struct session *session)
{
    unsigned conditions = session->monitor.conditions;
    int state = CUPS_SC_STATE_ONLINE;

    if (!session->link.ops || (session->queue.reasons.set & REASON_OFFLINE))
        return CUPS_SC_STATE_OFFLINE;
    if (conditions & ESCPOS_PAPER_LOW)
        state |= CUPS_SC_STATE_MEDIA_LOW;
    if (conditions & ESCPOS_PAPER_OUT)
        state |= CUPS_SC_STATE_MEDIA_EMPTY;
    if (conditions & ESCPOS_STOPPED)
        state |= conditions & ESCPOS_AWAITS_FORM ? CUPS_SC_STATE_BUSY : CUPS_SC_STATE_ERROR;
    return (char)state;
}

/* Returns the size of the answer, or 0 if the request is not one that we serve. A soft reset is
 * not: it would throw away what the printer has not printed yet. */
static int answer(const struct session *session, cups_sc_command_t command, char *data)
{
    switch (command) {
    case CUPS_SC_CMD_GET_BIDI:
        *data = (char)(!session->uri.write_only &&
                       (session->can->confirmation == CONFIRM_UNKNOWN || can_answer(session->can)));
        return 1;
    case CUPS_SC_CMD_GET_CONNECTED:
        *data = (char)(session->link.ops != NULL);
        return 1;
    case CUPS_SC_CMD_GET_STATE:
        *data = device_state(session);
        return 1;
    case CUPS_SC_CMD_GET_DEVICE_ID:
        discover_device_id(session->model, data);
        return (int)strlen(data);
    default:
        return 0;
    }
}

void channel_serve(struct session *session)
{
    cups_sc_command_t command;
    cups_sc_status_t status;
    char data[MAX_REQUEST];
    int size = sizeof data;

    if (cupsSideChannelRead(&command, &status, data, &size, TIMEOUT_SECONDS) != 0) {
        session->side_channel_open = false;
    } else if (command == CUPS_SC_CMD_DRAIN_OUTPUT) {
        session->drain_requested = true;
    } else {
        size = answer(session, command, data);
        cupsSideChannelWrite(command, size ? CUPS_SC_STATUS_OK : CUPS_SC_STATUS_NOT_IMPLEMENTED,
                             data, size, TIMEOUT_SECONDS);
    }
}

void channel_report_drained(struct session *session)
{
    session->drain_requested = false;
    cupsSideChannelWrite(CUPS_SC_CMD_DRAIN_OUTPUT, CUPS_SC_STATUS_OK, NULL, 0, TIMEOUT_SECONDS);
}

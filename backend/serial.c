/* The serial transport. Flow control is done here: some adapters' drivers ignore XON and XOFF, and
 * a printer that has asked for a pause must still be reached by a status query. */
#include "backend/transport.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

enum {
    /* A printer that asks for a pause has room for 256 bytes more, and a UART holds some too. */
    MAX_QUEUED_PACED = 96,
    MAX_QUEUED = 512,
    RECHECK_MS = 4,
    PAUSED_RECHECK_MS = 20,
};

struct serial {
    int fd;
    bool configured;
    struct termios original, line;
    enum uri_flow flow;
    int ready_line; /* the TIOCM_ bit to watch, or 0 */
    bool paced;     /* the clock limits what is under way */
    bool got_xoff;
    unsigned frame_bits;
    int64_t byte_us;      /* the time that one byte takes on the wire */
    int64_t idle_from_us; /* when the last byte written will have left, at the earliest */
};

static enum link_result open_error(struct link *link, int error)
{
    if (error == EACCES || error == EPERM)
        return link_forbidden(link);
    if (error == EBUSY || error == EWOULDBLOCK)
        return link_in_use(link);
    if (error == ENOTTY)
        return link_fail(link, LINK_REFUSED, "The %s is not a serial port. Correct the device URI.",
                         link->name);
    return link_fail(link, LINK_ABSENT, "Cannot open the %s (%s). Check that it is plugged in.",
                     link->name, strerror(error));
}

/* Returns 0 or an errno value. TIOCEXCL does not hold root back, so the port is locked as well. */
static int open_exclusively(struct serial *serial, const char *path)
{
    struct stat file;

    if (stat(path, &file) != 0)
        return errno;
    if (!S_ISCHR(file.st_mode))
        return ENOTTY;
    serial->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (serial->fd < 0 || flock(serial->fd, LOCK_EX | LOCK_NB) != 0 ||
        tcgetattr(serial->fd, &serial->original) != 0 || ioctl(serial->fd, TIOCEXCL) != 0)
        return errno;
    return 0;
}

static struct termios line_settings(const struct uri *uri)
{
    struct termios line = {
        .c_iflag = IGNBRK | IGNPAR,
        .c_cflag = CLOCAL | CREAD | (uri->serial.bits == 7 ? CS7 : CS8),
        .c_cc = {[VMIN] = 1},
    };

    if (uri->serial.stop_bits == 2)
        line.c_cflag |= CSTOPB;
    if (uri->serial.parity != URI_PARITY_NONE)
        line.c_cflag |= PARENB | (uri->serial.parity == URI_PARITY_ODD ? PARODD : 0);
    if (uri->serial.flow == URI_FLOW_HARD)
        line.c_cflag |= CRTSCTS;
    return line;
}

/* cfsetspeed() takes a plain number as well as a B constant. */
static bool apply_baud(struct serial *serial, unsigned baud)
{
    serial->byte_us = serial->frame_bits * 1000000 / baud;
    return cfsetspeed(&serial->line, baud) == 0 &&
           tcsetattr(serial->fd, TCSANOW, &serial->line) == 0 && tcflush(serial->fd, TCIFLUSH) == 0;
}

static void serial_set_baud(struct link *link, unsigned baud)
{
    struct serial *serial = link->state;

    tcflush(serial->fd, TCOFLUSH);
    apply_baud(serial, baud);
    serial->got_xoff = false;
}

static enum link_result serial_open(struct link *link, const struct uri *uri)
{
    static const int ready_lines[] = {[URI_FLOW_HARD] = TIOCM_CTS, [URI_FLOW_DTRDSR] = TIOCM_DSR};
    struct serial *serial = link->state;
    struct link_memory *memory = &link->memory;

    *serial = (struct serial){.fd = -1, .line = line_settings(uri), .flow = uri->serial.flow};
    serial->frame_bits =
        1 + uri->serial.bits + (uri->serial.parity != URI_PARITY_NONE) + uri->serial.stop_bits;
    if (memory->uri_baud != uri->serial.baud || !memory->baud)
        memory->baud = memory->uri_baud = uri->serial.baud;

    int error = open_exclusively(serial, uri->serial.path);

    if (error)
        return open_error(link, error);
    serial->configured = true;
    if (!apply_baud(serial, memory->baud))
        return link_fail(link, LINK_REFUSED,
                         "The %s refuses the baud, bits, parity or stop of the device URI (%s).",
                         link->name, strerror(errno));

    /* The printer holds its replies back until we raise DTR. A pty has no such lines. */
    bool has_lines = ioctl(serial->fd, TIOCMBIS, &(int){TIOCM_DTR | TIOCM_RTS}) == 0;

    serial->ready_line = has_lines ? ready_lines[serial->flow] : 0;
    serial->paced = serial->ready_line || serial->flow == URI_FLOW_SOFT;
    link->loses_bytes = true;
    link->stall_hint = " Check its cable, and that parity= and flow= in the device URI match it.";
    return LINK_OK;
}

static bool is_ready_line_low(struct link *link)
{
    const struct serial *serial = link->state;
    int lines;

    if (!serial->ready_line || ioctl(serial->fd, TIOCMGET, &lines) != 0)
        return false;
    if (lines & serial->ready_line)
        link->memory.ready_line = READY_LINE_WIRED;
    link->line_is_high = lines & serial->ready_line;
    return !link->line_is_high;
}

static bool serial_paused(struct link *link)
{
    const struct serial *serial = link->state;

    return (is_ready_line_low(link) && link->memory.ready_line != READY_LINE_ABSENT) ||
           serial->got_xoff;
}

static void serial_end_pause(struct link *link)
{
    struct serial *serial = link->state;

    serial->got_xoff = false;
    if (is_ready_line_low(link))
        link->memory.ready_line = READY_LINE_ABSENT;
}

/* A USB adapter hides its own buffer from TIOCOUTQ, so the clock counts as well. */
static size_t serial_queued(struct link *link)
{
    const struct serial *serial = link->state;
    int64_t on_the_wire = (serial->idle_from_us - link_clock() * 1000) / serial->byte_us;
    int in_the_kernel = 0;

    ioctl(serial->fd, TIOCOUTQ, &in_the_kernel);
    return (size_t)(serial->paced && on_the_wire > in_the_kernel ? on_the_wire : in_the_kernel);
}

/* Nothing until a quarter of the queue is free, so that each write is worth its while. */
static size_t room(struct link *link)
{
    const struct serial *serial = link->state;
    size_t limit = serial->paced ? MAX_QUEUED_PACED : MAX_QUEUED;
    size_t queued = serial_queued(link);

    return queued <= limit * 3 / 4 ? limit - queued : 0;
}

/* The UART minds CTS sooner than we can, but would hold back an urgent write as well. */
static void let_uart_watch_cts(struct serial *serial, bool watches)
{
    if (watches == !(serial->line.c_cflag & CRTSCTS)) {
        serial->line.c_cflag ^= CRTSCTS;
        tcsetattr(serial->fd, TCSANOW, &serial->line);
    }
}

static enum link_result serial_write(struct link *link, const uint8_t *data, size_t size,
                                     size_t *taken)
{
    struct serial *serial = link->state;
    int64_t now_us = link_clock() * 1000;
    size_t allowed = room(link);

    if (serial->flow == URI_FLOW_HARD)
        let_uart_watch_cts(serial, !is_ready_line_low(link));
    if (allowed == 0)
        return LINK_OK;

    enum link_result result =
        link_count(link, write(serial->fd, data, size < allowed ? size : allowed), taken);

    if (serial->idle_from_us < now_us)
        serial->idle_from_us = now_us;
    serial->idle_from_us += (int64_t)*taken * serial->byte_us;
    return result;
}

/* Under the default, dtrdsr, a printer that turns out to send XOFF is obeyed too. */
static enum link_result serial_read(struct link *link, uint8_t *data, size_t size, size_t *count)
{
    struct serial *serial = link->state;
    enum link_result result = link_count(link, read(serial->fd, data, size), count);
    bool obeys =
        serial->flow == URI_FLOW_SOFT || (serial->flow == URI_FLOW_DTRDSR && !link->binary_reply);

    for (size_t i = 0; obeys && i < *count; i++)
        if (data[i] == CSTART || data[i] == CSTOP)
            serial->got_xoff = data[i] == CSTOP;
    return result;
}

static size_t serial_watch(struct link *link, bool writing, struct pollfd *fds, int *timeout_ms)
{
    const struct serial *serial = link->state;
    bool may_write = writing && room(link) > 0;

    fds[0] = (struct pollfd){.fd = serial->fd, .events = POLLIN | (may_write ? POLLOUT : 0)};
    if (!may_write && (writing || serial_queued(link)))
        link_wake_within(timeout_ms, RECHECK_MS);
    else if (serial->ready_line && !link->line_is_high)
        link_wake_within(timeout_ms, PAUSED_RECHECK_MS);
    return 1;
}

static void serial_close(struct link *link)
{
    const struct serial *serial = link->state;

    if (serial->configured) {
        if (serial_queued(link))
            tcflush(serial->fd, TCOFLUSH);
        else
            tcdrain(serial->fd); /* the UART's last few bytes need the present baud rate */
        tcsetattr(serial->fd, TCSANOW, &serial->original);
        ioctl(serial->fd, TIOCNXCL);
    }
    if (serial->fd >= 0)
        close(serial->fd);
}

const struct link_ops link_serial = {
    .state_size = sizeof(struct serial),
    .open = serial_open,
    .write = serial_write,
    .read = serial_read,
    .queued = serial_queued,
    .watch = serial_watch,
    .close = serial_close,
    .paused = serial_paused,
    .end_pause = serial_end_pause,
    .set_baud = serial_set_baud,
};

#include "tools/simulate/port.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "tools/cli.h"
#include "tools/printer_options.h"

/* As small as a printer's own network stack, so that a stopped printer soon stops the host. */
enum { RECEIVE_BUFFER = 4096, SEGMENT_SIZE = 1024, BACKLOG = 8 };

static bool fail(const char *action, const char *name)
{
    cli_error("cannot %s %s: %s", action, name, strerror(errno));
    return false;
}

static void close_fd(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

bool port_set_address(struct port *port, const char *text)
{
    const char *colon = strchr(text, ':');
    char host[INET_ADDRSTRLEN] = "127.0.0.1";
    unsigned number;

    if (colon && snprintf(host, sizeof host, "%.*s", (int)(colon - text), text) >= (int)sizeof host)
        return false;
    if (!parse_number(colon ? colon + 1 : text, 0, UINT16_MAX, &number))
        return false;
    port->kind = PORT_TCP;
    port->path = text;
    port->address = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(number)};
    return inet_pton(AF_INET, host, &port->address.sin_addr) == 1 &&
           ntohl(port->address.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

/* A socket that is bound but not listening refuses hosts, and keeps the port for later. */
static bool bind_address(struct port *port)
{
    socklen_t size = sizeof port->address;

    close_fd(&port->listener);
    port->listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (port->listener < 0)
        return fail("listen on", port->path);
    set_option(port->listener, SOL_SOCKET, SO_REUSEADDR, 1);
    set_option(port->listener, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER);
    set_option(port->listener, IPPROTO_TCP, TCP_MAXSEG, SEGMENT_SIZE);
    set_option(port->listener, IPPROTO_TCP, TCP_NODELAY, 1);
    if (bind(port->listener, (struct sockaddr *)&port->address, size) != 0 ||
        getsockname(port->listener, (struct sockaddr *)&port->address, &size) != 0)
        return fail("listen on", port->path);
    return true;
}

static bool plug_tcp(struct port *port, bool in)
{
    if (in)
        return listen(port->listener, BACKLOG) == 0 || fail("listen on", port->path);
    if (port->fd >= 0) /* a reset, not a polite goodbye */
        setsockopt(port->fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1},
                   sizeof(struct linger));
    port_hang_up(port);
    return bind_address(port);
}

static void make_raw(int fd)
{
    struct termios settings;

    if (tcgetattr(fd, &settings) == 0) {
        cfmakeraw(&settings);
        tcsetattr(fd, TCSANOW, &settings);
    }
}

/* Only a link that an earlier simulator left behind, and that now leads nowhere, is replaced. */
static void remove_stale_link(const char *path)
{
    static const char ptys[] = "/dev/pts/";
    char target[sizeof ptys - 1];

    if (readlink(path, target, sizeof target) == sizeof target &&
        memcmp(target, ptys, sizeof target) == 0 && access(path, F_OK) != 0)
        unlink(path);
}

/* Anyone may open the pty, since CUPS runs backends as another user. */
static bool open_pty(struct port *port)
{
    char name[PATH_MAX];

    remove_stale_link(port->path);
    port->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->fd < 0 || grantpt(port->fd) != 0 || unlockpt(port->fd) != 0 ||
        ptsname_r(port->fd, name, sizeof name) != 0 || chmod(name, DEFFILEMODE) != 0)
        return fail("make a pty for", port->path);
    port->slave = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (port->slave < 0)
        return fail("open", name);
    make_raw(port->slave);
    if (symlink(name, port->path) == 0)
        return true;
    fail("make the link", port->path);
    close_fd(&port->slave);
    return false;
}

static void close_pty(struct port *port)
{
    if (port->slave >= 0)
        unlink(port->path);
    close_fd(&port->slave);
    close_fd(&port->fd);
}

static bool open_device(struct port *port)
{
    struct stat status;

    port->fd = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->fd < 0)
        return fail("open", port->path);
    if (fstat(port->fd, &status) != 0 || !S_ISCHR(status.st_mode)) {
        cli_error("%s is not a character device", port->path);
        return false;
    }
    make_raw(port->fd);
    return true;
}

bool port_open(struct port *port)
{
    port->listener = port->slave = port->fd = -1;
    if (port->kind == PORT_DEVICE)
        return open_device(port);
    return (port->kind != PORT_TCP || bind_address(port)) && port_plug(port, true);
}

bool port_plug(struct port *port, bool in)
{
    if (in == port->plugged || port->kind == PORT_DEVICE)
        return true;
    port->plugged = in;
    if (port->kind == PORT_TCP)
        return plug_tcp(port, in);
    if (!in)
        close_pty(port);
    return !in || open_pty(port);
}

void port_close(struct port *port)
{
    close_pty(port);
    close_fd(&port->listener);
}

void port_write_uri(const struct port *port, FILE *out)
{
    char text[PATH_MAX];

    if (port->kind == PORT_TCP)
        fprintf(out, "escpos://tcp/%s:%u\n",
                inet_ntop(AF_INET, &port->address.sin_addr, text, sizeof text),
                ntohs(port->address.sin_port));
    else if (port->kind == PORT_DEVICE)
        fprintf(out, "%s\n", port->path);
    else if (port->path[0] != '/' && getcwd(text, sizeof text))
        fprintf(out, "escpos://serial%s/%s\n", text, port->path);
    else
        fprintf(out, "escpos://serial%s\n", port->path);
}

int port_listener(const struct port *port)
{
    return port->plugged && (port->fd < 0 || port->host_finished) ? port->listener : -1;
}

void port_accept(struct port *port)
{
    int fd = accept4(port->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

    if (fd < 0)
        return;
    port_hang_up(port);
    port->fd = fd;
}

void port_hang_up(struct port *port)
{
    close_fd(&port->fd);
    port->host_finished = false;
}

bool port_is_at_rate(const struct port *port, unsigned baud)
{
    struct termios set, wanted = {0};

    if (port->kind != PORT_PTY || tcgetattr(port->slave, &set) != 0)
        return true;
    return cfsetspeed(&wanted, baud) == 0 && cfgetospeed(&set) == cfgetospeed(&wanted);
}

size_t port_read(struct port *port, uint8_t *bytes, size_t size)
{
    ssize_t count = read(port->fd, bytes, size);

    if (count > 0)
        return count;
    if (port->kind == PORT_TCP && (count == 0 || errno != EAGAIN))
        port->host_finished = true;
    return 0;
}

size_t port_write(struct port *port, const uint8_t *bytes, size_t size)
{
    ssize_t count = port->fd >= 0 ? write(port->fd, bytes, size) : (ssize_t)size;

    if (count >= 0)
        return count;
    return errno == EAGAIN ? 0 : size; /* words that nobody hears are gone */
}

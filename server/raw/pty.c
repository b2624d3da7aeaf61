#include "server/raw/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "server/log.h"
#include "server/raw/client.h"

#define PTY_FOLDER "/dev/pts/"

struct pty {
    const char *path;
    char device[PATH_MAX];
    struct raw_client client;
    /* Our own hold on the device, or -1. Without it the master reports a hang-up without end while
     * no till has the device open; with it, it could not report that a till has gone. */
    int slave;
};

/* Answers that the last till did not read must not reach the next. */
static bool await_next_till(struct pty *pty)
{
    struct termios settings;

    pty->slave = open(pty->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (pty->slave < 0 || tcgetattr(pty->slave, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    return tcsetattr(pty->slave, TCSANOW, &settings) == 0 && tcflush(pty->slave, TCIFLUSH) == 0;
}

static void release_slave(struct pty *pty)
{
    if (pty->slave >= 0)
        close(pty->slave);
    pty->slave = -1;
}

/* As a serial port, it is for the group dialout; if the server is not in that, for its own. */
static bool set_access(const char *device)
{
    const struct group *dialout = getgrnam("dialout");

    if ((!dialout || chown(device, -1, dialout->gr_gid) != 0) && chown(device, -1, getegid()) != 0)
        return false;
    return chmod(device, S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP) == 0;
}

/* Only a link that a killed server left is replaced: it leads nowhere, or by chance to us. */
static bool make_link(const struct pty *pty)
{
    g_autofree char *target = g_file_read_link(pty->path, NULL);

    if (target && g_str_has_prefix(target, PTY_FOLDER) &&
        (access(target, F_OK) != 0 || strcmp(target, pty->device) == 0))
        unlink(pty->path);
    return symlink(pty->device, pty->path) == 0;
}

struct pty *pty_open(struct server *server, const char *path)
{
    struct pty *pty = g_new0(struct pty, 1);
    int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    pty->path = path;
    pty->slave = -1;
    if (fd >= 0 && unlockpt(fd) == 0 && ptsname_r(fd, pty->device, sizeof pty->device) == 0 &&
        set_access(pty->device) && await_next_till(pty) && make_link(pty)) {
        raw_client_open(&pty->client, server, fd, false, "the serial device");
        return pty;
    }
    log_line("cannot make the serial device %s: %s", path, g_strerror(errno));
    release_slave(pty);
    if (fd >= 0)
        close(fd);
    g_free(pty);
    return NULL;
}

bool pty_prepare(const struct pty *pty, GArray *fds)
{
    struct pollfd fd = raw_client_poll(&pty->client);

    g_array_append_val(fds, fd);
    return raw_client_needs_clock(&pty->client);
}

/* As on a serial line, modes and an unfinished line outlast a close. */
void pty_serve(struct pty *pty)
{
    struct raw_client *client = &pty->client;

    if (raw_client_serve(client) == CLIENT_FINISHED) {
        raw_client_pause(client);
        answers_clear(&client->answers);
        release_slave(pty);
        await_next_till(pty);
        client->at_end = false;
    } else if (client->has_input) {
        release_slave(pty);
    }
}

void pty_close(struct pty *pty)
{
    raw_client_serve(&pty->client);
    raw_client_close(&pty->client);
    release_slave(pty);
    close(pty->client.fd);
    unlink(pty->path);
    g_free(pty);
}

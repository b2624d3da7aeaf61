#include "filter/output.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/message.h"

bool output_send(struct escpos_buffer *commands)
{
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};

    if (commands->failed)
        return FAIL("Out of memory");
    for (size_t sent = 0; sent < commands->size;) {
        ssize_t count = write(output.fd, commands->data + sent, commands->size - sent);

        if (count >= 0)
            sent += count;
        else if (errno == EAGAIN)
            poll(&output, 1, -1);
        else if (errno != EINTR)
            return FAIL("Cannot send data to the printer: %s", strerror(errno));
    }
    commands->size = 0;
    return true;
}

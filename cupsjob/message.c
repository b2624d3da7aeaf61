#include "cupsjob/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* The scheduler splits lines longer than 2 KiB, and would take the rest for a new message. */
enum { MAX_TEXT = 1000 };

__attribute__((format(printf, 2, 0))) static void send_line(const char *prefix, const char *format,
                                                            va_list arguments)
{
    char text[MAX_TEXT];

    vsnprintf(text, sizeof text, format, arguments);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = ' ';
    fprintf(stderr, "%s: %s\n", prefix, text);
}

void message(const char *prefix, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    send_line(prefix, format, arguments);
    va_end(arguments);
}

void message_warning(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    send_line("WARNING", format, arguments);
    va_end(arguments);
}

void message_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    send_line("ERROR", format, arguments);
    va_end(arguments);
}

void message_wait_until_read(void)
{
    enum { CHECKS = 500, PAUSE_MICROSECONDS = 2000 };
    struct stat status;
    int unread;

    if (fstat(STDERR_FILENO, &status) != 0 || !S_ISFIFO(status.st_mode))
        return;
    for (int i = 0; i < CHECKS && ioctl(STDERR_FILENO, FIONREAD, &unread) == 0 && unread > 0; i++)
        usleep(PAUSE_MICROSECONDS);
}

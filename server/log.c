#include "server/log.h"

#include <stdio.h>

void log_line(const char *format, ...)
{
    char text[1024];
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *next = text; *next; next++)
        if (g_ascii_iscntrl(*next))
            *next = ' ';
    fprintf(stderr, "escpos-server: %s\n", g_strchomp(text));
}

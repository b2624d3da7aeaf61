/* The server's times and deadlines are milliseconds on the monotonic clock. */
#ifndef SERVER_CLOCK_H
#define SERVER_CLOCK_H

#include <glib.h>

static inline gint64 clock_ms(void)
{
    return g_get_monotonic_time() / G_TIME_SPAN_MILLISECOND;
}

#endif

/* Lines on standard error, which systemd keeps in the journal. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include <glib.h>
#include <stdbool.h>

/* Control characters become spaces, so that a client cannot write a line of its own. */
void log_line(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Logs and is false, so that a failing function can end with `return LOG_FAILURE(...)`. */
#define LOG_FAILURE(...) (log_line(__VA_ARGS__), false)

#endif

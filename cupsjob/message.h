/* Lines for the scheduler, on standard error, as filter(7) defines them. Control characters in
 * the text become spaces, so nothing that a user wrote can start a line of its own. */
#ifndef CUPSJOB_MESSAGE_H
#define CUPSJOB_MESSAGE_H

#include <stdbool.h>

#define MESSAGE_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

/* `prefix` is without its colon: "INFO", "PAGE", "ATTR", "STATE", "DEBUG". */
void message(const char *prefix, const char *format, ...) MESSAGE_FORMAT(2);

void message_warning(const char *format, ...) MESSAGE_FORMAT(1);

void message_error(const char *format, ...) MESSAGE_FORMAT(1);

/* Waits, for a second at most, until the scheduler has read all messages. If it sees a filter
 * fail first, it gives the job "Filter failed" in place of the filter's own error. */
void message_wait_until_read(void);

/* Reports an error and is false, so that a failing function can end with `return FAIL(...)`. */
#define FAIL(...) (message_error(__VA_ARGS__), false)

#endif
